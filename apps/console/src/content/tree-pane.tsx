import { ActionIcon, TextInput } from '@mantine/core';
import { Plus, Search } from 'lucide-react';
import { useState } from 'react';
import { useLocation } from 'wouter';
import type { Id } from '#client';
import { NewItemDialog } from '../item/new-item-dialog.js';
import { useDialog } from '../ui/command-dialog.js';
import { submitting } from '../ui/forms.js';
import { Empty, Loaded } from '../ui/states.js';
import { Tree } from './tree.js';
import { useTree } from './use-tree.js';
import { useView } from './view.js';

export function TreePane({ selected, tab }: { selected: Id | undefined; tab: string | undefined }) {
  const { rows, unfold } = useTree(selected);
  const { hrefOf, mode } = useView();
  const [, navigate] = useLocation();
  const [sought, setSought] = useState('');
  const { dialog, open } = useDialog();
  const select = (id: Id) => navigate(hrefOf(encodeURIComponent(id), tab));
  return (
    <section className="tree-pane" aria-label="Site tree">
      <div className="tree-tools">
        <form onSubmit={submitting(() => select(sought.trim()))}>
          <TextInput
            aria-label="Go to an item by its id"
            placeholder="Go to id"
            leftSection={<Search />}
            value={sought}
            onChange={({ target }) => setSought(target.value)}
          />
        </form>
        <ActionIcon
          variant="default"
          size={30}
          aria-label="New top-level page"
          title="New top-level page"
          onClick={() => open((close) => <NewItemDialog onClose={close} />)}
        >
          <Plus />
        </ActionIcon>
      </div>
      <Loaded query={rows}>
        {(loaded) =>
          loaded.length ? (
            <Tree rows={loaded} selected={selected} busy={rows.isPlaceholderData} onSelect={select} onUnfold={unfold} />
          ) : (
            <Empty title="No pages in this view">{mode === 'live' && 'Unpublished pages are under Drafts.'}</Empty>
          )
        }
      </Loaded>
      {dialog}
    </section>
  );
}
