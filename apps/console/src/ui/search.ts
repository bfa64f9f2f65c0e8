import { useSearchParams } from 'wouter';

/** The address's query, where a screen keeps what a link to it should bring back. */
export function useSearch() {
  const [params, setParams] = useSearchParams();
  function change(changes: Record<string, string | undefined>, { replace = true } = {}) {
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    setParams(next, { replace });
  }
  return { get: (name: string) => params.get(name) ?? undefined, change };
}
