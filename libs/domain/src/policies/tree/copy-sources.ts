import { GalleyError, type CopyItem, type Id, type Language } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { fieldsWhere, isUnique, withValuesOf } from '../../model/fields.js';
import { gather } from '../../model/gather.js';
import type { Content } from '../../model/going-live.js';
import { settingsOf, stored, typeOf } from '../../model/lookups.js';
import { datesOf, hasBeenLive, type Item } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';
import type { Child, View, ViewedBranch } from '../../model/view.js';
import { subtree } from '../../model/walk.js';
import { requirePermission, requireVisible } from '../access/guards.js';
import { rightsOn } from '../access/rights.js';

/** An item with its branches as the view shows them, master first. */
export interface CopySource {
  item: Item;
  parent: Id | null;
  /** Content is read only when it is copied: that of a whole subtree may not fit in memory. */
  branches: { language: Language; content: () => Content; contributors?: string[] }[];
}

/** Whoever wrote a draft must not be able to approve it by way of a copy. What has been live has had its review. */
function draftersOf(site: SiteState, item: Item, { version, status }: ViewedBranch): string[] | undefined {
  const people = hasBeenLive(status) ? undefined : site.versions.get(item.id, version)?.contributors;
  return people?.length ? [...people] : undefined;
}

function readSource(decision: Decision, view: View, item: Item): CopySource {
  const { site } = decision;
  requirePermission(rightsOn(decision, item), 'read', item);
  const unique = fieldsWhere(typeOf(site, item), isUnique);
  const languages = new Set([item.master, ...settingsOf(site).languages.map(({ code }) => code)]);
  const branches = [...languages].flatMap((language) => {
    const branch = view.branchOf(item, language);
    return branch
      ? [
          {
            language,
            contributors: draftersOf(site, item, branch),
            content: () => ({ fields: withValuesOf(branch.fields(), {}, unique), dates: datesOf(branch.dates) }),
          },
        ]
      : [];
  });
  return { item, parent: stored(view.placeOf(item), 'a place').parent, branches };
}

/** All that a copy takes, parents first. It is read before the first copy is made, since that changes the tree. */
export async function readSources(decision: Decision, view: View, command: CopyItem): Promise<CopySource[]> {
  const { site } = decision;
  const shown = (item: Item) => view.placeOf(item) !== undefined && view.branchOf(item, item.master) !== undefined;
  const copiable = (item: Item) => command.publish === true || typeOf(site, item).versioned;
  const { item: root } = requireVisible(decision, command.id, shown);
  if (!copiable(root))
    throw new GalleyError(
      'NotSupported',
      `"${root.id}" is unversioned, so it can be copied only in live, with publish.`,
    );

  function* children(parent: Id): Iterable<Child> {
    for (const child of view.children(parent)) {
      const { item } = child;
      if ((item.kind === 'page' && !command.recursive) || !shown(item) || !rightsOn(decision, item).has('view'))
        continue;
      if (copiable(item)) yield child;
      else decision.warn('UnversionedLeftOut', `"${item.id}" is unversioned, and is copied only with publish.`);
    }
  }
  function* sources(): Iterable<CopySource> {
    for (const { item } of subtree(children, root)) yield readSource(decision, view, item);
  }
  return gather(decision, sources());
}
