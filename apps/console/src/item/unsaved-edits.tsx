import { useWindowEvent } from '@mantine/hooks';
import { useState, type ReactNode } from 'react';
import type { Fields } from '#client';
import { requiredContext } from '../ui/required-context.js';
import type { Edits } from './field-values.js';

export interface Unsaved {
  edits: Edits;
  /** The branch as it was when the typing began. */
  base: { revision: number; fields: Fields };
}

type Store = readonly [ReadonlyMap<string, Unsaved>, (key: string, unsaved: Unsaved | undefined) => void];

const [UnsavedContext, useStore] = requiredContext<Store>('store of unsaved edits');

/** Keeps what was typed while the person looks at other screens, and has the browser ask before it is lost. */
export function UnsavedEditsProvider({ children }: { children: ReactNode }) {
  const [all, setAll] = useState<Store[0]>(new Map());
  useWindowEvent('beforeunload', (event) => {
    if (all.size) event.preventDefault();
  });
  const put: Store[1] = (key, unsaved) =>
    setAll((before) => {
      const next = new Map(before);
      if (unsaved?.edits.size) next.set(key, unsaved);
      else next.delete(key);
      return next;
    });
  return <UnsavedContext value={[all, put]}>{children}</UnsavedContext>;
}

export function useUnsaved(key: string) {
  const [all, put] = useStore();
  return [all.get(key), (unsaved: Unsaved | undefined) => put(key, unsaved)] as const;
}
