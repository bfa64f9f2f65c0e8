import type { ReactNode } from 'react';
import { usePageTitle } from '../ui/page-title.js';
import { Brand } from './brand.js';

/** The frame of the screens that come before a site. */
export function Entrance({ title, children }: { title: string; children: ReactNode }) {
  usePageTitle(title);
  return (
    <main className="entrance">
      <Brand />
      <div className="card">
        <h1>{title}</h1>
        {children}
      </div>
    </main>
  );
}
