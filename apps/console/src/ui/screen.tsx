import type { ReactNode } from 'react';
import { usePageTitle } from './page-title.js';

interface Props {
  title: string;
  about: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** The frame of a screen that is one column. */
export function Screen({ title, about, actions, children }: Props) {
  usePageTitle(title);
  return (
    <main className="scroller">
      <div className="screen">
        <div className="heading">
          <div>
            <h1>{title}</h1>
            <p className="muted">{about}</p>
          </div>
          <div className="actions">{actions}</div>
        </div>
        {children}
      </div>
    </main>
  );
}
