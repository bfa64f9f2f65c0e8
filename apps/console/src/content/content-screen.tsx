import type { Id } from '#client';
import { ItemPanel } from '../item/item-panel.js';
import { Overview } from './overview.js';
import { TreePane } from './tree-pane.js';
import { ViewBar } from './view-bar.js';

export function ContentScreen({ id, tab }: { id: Id | undefined; tab: string | undefined }) {
  return (
    <main className="content" data-item={id !== undefined}>
      <ViewBar />
      <TreePane selected={id} tab={tab} />
      <div className="scroller detail">
        {id === undefined ? <Overview /> : <ItemPanel key={id} id={id} tab={tab} />}
      </div>
    </main>
  );
}
