import { createContext, use } from 'react';

/** A context, and a hook that refuses to work outside it. */
export function requiredContext<T>(name: string) {
  const Context = createContext<T | undefined>(undefined);
  function useValue(): T {
    const value = use(Context);
    if (value === undefined) throw new Error(`There is no ${name} here.`);
    return value;
  }
  return [Context, useValue] as const;
}
