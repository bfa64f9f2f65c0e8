import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { isGalleyError, type Page, type SiteClient } from '#client';
import { useSite } from './site.js';

export async function collect<T>(entries: AsyncIterable<T>): Promise<T[]> {
  const all = [];
  for await (const entry of entries) all.push(entry);
  return all;
}

export const orNothing = <T>(answer: Promise<T>): Promise<T | null> =>
  answer.catch((error: unknown) => {
    if (isGalleyError(error, 'NotFound')) return null;
    throw error;
  });

/** Reads from the site, and again whenever it changes. The key names all that `read` depends on. */
export function useRead<T>(key: unknown[], read: (client: SiteClient) => Promise<T>) {
  const { client } = useSite();
  return useQuery({ queryKey: [client.id, ...key], queryFn: () => read(client) });
}

/** The same for a list that is shown a page at a time. */
export function usePages<T>(key: unknown[], read: (client: SiteClient, cursor?: string) => Promise<Page<T>>) {
  const { client } = useSite();
  return useInfiniteQuery({
    queryKey: [client.id, 'pages', ...key],
    queryFn: ({ pageParam }) => read(client, pageParam || undefined),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
  });
}

export const useWorkspaces = () =>
  useRead(['workspaces'], (client) => collect(client.list('ListWorkspaces', { limit: 1000 })));

export const usePending = () => useRead(['pending'], (client) => collect(client.list('ListPending', { limit: 1000 })));

export function useWorkspaceTitle(): (id: string) => string {
  const { data } = useWorkspaces();
  return (id) => data?.find(({ workspace }) => workspace === id)?.title ?? id;
}
