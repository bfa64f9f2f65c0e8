import type { Id, Language } from '#client';
import { useSite } from '../api/site.js';
import { useSearch } from '../ui/search.js';

/** One way of looking at the site, as the API's queries take it. */
export interface View {
  language: Language;
  drafts?: true;
  workspace?: Id;
  /** A time, or a position. */
  at?: string;
}

export type Mode = 'live' | 'drafts' | 'workspace' | 'time';

/** Where the slider rests between the past and the future. The API knows it as live. */
export const NOW = 'now';

export function useView() {
  const { settings } = useSite();
  const { get, change } = useSearch();
  const language = get('language') ?? settings.languages[0]?.code ?? '';
  const [workspace, at] = [get('workspace'), get('at')];
  const [mode, view]: [Mode, View] = workspace
    ? ['workspace', { language, workspace }]
    : at
      ? ['time', { language, at: at === NOW ? undefined : at }]
      : get('drafts')
        ? ['drafts', { language, drafts: true }]
        : ['live', { language }];
  return {
    mode,
    view,
    /** A link to an item in this same view. */
    hrefOf: (id?: Id, tab?: string) => itemHref(id, { ...view, language: get('language'), at }, tab),
    show: (next: Omit<View, 'language'>, options?: { replace: boolean }) =>
      change({ workspace: next.workspace, at: next.at, drafts: next.drafts && 'true' }, options),
    setLanguage: (language: Language) => change({ language, from: undefined, to: undefined }),
  };
}

export function itemHref(id: Id | undefined, view: Partial<View> = {}, tab?: string): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(view)) if (value) query.set(name, String(value));
  const path = ['/content', id, id && tab].filter(Boolean).join('/');
  return query.size ? `${path}?${query.toString()}` : path;
}

/** The view that shows work in progress: a workspace's, or else the live drafts. */
export const workView = (language: Language, workspace: Id | null | undefined): View =>
  workspace ? { language, workspace } : { language, drafts: true };
