import type { Id, Language } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { storedItem } from '../../model/lookups.js';
import { isInTree, isPublished, type Item } from '../../model/records.js';
import { showItem, type View } from '../../model/view.js';
import { subtree } from '../../model/walk.js';
import type { LiveChange } from './live-change.js';

/**
 * Warns if something still shows below a page that the view no longer shows: in that language, or without one in any.
 * `searched` collects the pages below which nothing was found, so that one command searches no subtree twice.
 */
export async function warnIfLiveBelow(
  decision: Decision,
  view: View,
  page: Item,
  language: Language | undefined,
  searched: Set<Id>,
): Promise<void> {
  const { site } = decision;
  if (searched.has(page.id) || page.kind !== 'page') return;
  const passed: Id[] = [];
  const children = (parent: Id) => (searched.has(parent) ? [] : view.children(parent));
  for (const { item, depth } of subtree(children, page)) {
    const languages = [language ?? item.master];
    if (depth > 0 && showItem(site, view, item, languages)) {
      const detail = `Pages or records below "${page.id}" are live${language ? ` in ${language}` : ''} without it, even records that its dates used to hide. To take them too, unpublish it with recursive: true.`;
      decision.warn('StillLiveBelow', detail);
      return;
    }
    passed.push(item.id);
    await decision.pause();
  }
  for (const id of passed) searched.add(id);
}

async function warnOfLiveBelow(decision: Decision, { events, after }: LiveChange): Promise<void> {
  const searched = new Map<Language | undefined, Set<Id>>();
  const done = new Set<string>();
  for (const { type, data } of events) {
    if (type !== 'Unpublished') continue;
    await decision.pause();
    const page = storedItem(decision.site, data.id);
    const language = isPublished(page) ? data.language : undefined;
    const key = `${page.id} ${language ?? ''}`;
    if (done.has(key) || !isInTree(page) || after.branchOf(page, data.language)) continue;
    done.add(key);
    const pages = searched.get(language) ?? new Set();
    searched.set(language, pages);
    await warnIfLiveBelow(decision, after, page, language, pages);
  }
}

export const checkLiveBelow = (decision: Decision, change: LiveChange): Promise<void> | undefined =>
  change.events.some(({ type }) => type === 'Unpublished') ? warnOfLiveBelow(decision, change) : undefined;
