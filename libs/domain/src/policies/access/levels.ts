import type { Grant, Id, PermissionCopy } from '#contracts';
import { parentOf, settingsOf } from '../../model/lookups.js';
import type { Item } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';
import type { Parents } from '../../model/walk.js';
import { statesInForce, type ActiveState } from '../../model/workflow-states.js';
import { reaches, siteGrants } from './grants.js';

/**
 * One step on the way from the site down to the item that is being judged: the site itself, a page above the item, or
 * the item.
 */
export interface Level {
  /** `null` for the site. */
  item: Id | null;
  /** Only those that reach the judged page. */
  grants: readonly Grant[];
  owner: string | null;
  states: readonly ActiveState[];
}

export interface Judged {
  /** From the top down. */
  levels: Level[];
  /** The page's owner group, which `ownerGroup` stands for. */
  group: string | null;
  /** The page that cuts off everything above it, if one does. */
  cutAt?: Id;
}

const siteLevel = (site: SiteState): Level => ({
  item: null,
  grants: siteGrants(settingsOf(site)),
  owner: null,
  states: [],
});

export const judgeSite = (site: SiteState): Judged => ({ levels: [siteLevel(site)], group: null });

/** A record is judged as its page is, and then by its own workflows. `parents` judges it at a place where it is not yet. */
export function judgeItem(site: SiteState, item: Item, parents?: Parents): Judged {
  const judged: Judged = { levels: [], group: null };
  let depth = item.kind === 'record' ? -1 : 0;
  for (let node: Item | undefined = item; node; node = parents ? parents(node) : parentOf(site, node), depth++) {
    const { grants, owner, group, inherit } = node.permissions;
    const reaching = grants.length ? grants.filter((grant) => reaches(grant, depth)) : grants;
    judged.levels.push({ item: node.id, grants: reaching, owner, states: statesInForce(site, node) });
    if (depth === 0) judged.group = group;
    if (!inherit) {
      judged.cutAt = node.id;
      break;
    }
  }
  if (judged.cutAt === undefined) judged.levels.push(siteLevel(site));
  judged.levels.reverse();
  return judged;
}

/** Whether the item adds nothing of its own to what it inherits, except an owner and a group. */
const onlyInherits = (site: SiteState, item: Item) =>
  item.permissions.inherit && !item.permissions.grants.length && !statesInForce(site, item).length;

/** Whether every actor is sure to have the same permissions on both items, as on most items of one list. */
export const areJudgedAlike = (site: SiteState, a: Item, b: Item): boolean =>
  a.parent === b.parent &&
  a.kind === b.kind &&
  a.permissions.owner === b.permissions.owner &&
  a.permissions.group === b.permissions.group &&
  onlyInherits(site, a) &&
  onlyInherits(site, b);

/**
 * The levels by which a version is judged: the page's `live` ones, but with the grants and owners that the version copied when
 * it was made. Each copied grant is put at the level of the page that gave it, so that a workflow further down takes
 * away from it just as it does for the page. The site's grants and the workflow states are today's. `cut` says that
 * the version itself has `inherit: false`.
 */
export function judgeCopy(live: Judged, page: Item, copy: PermissionCopy, cut: boolean): Judged {
  const grants = copy.grants.filter((grant) => reaches(grant, 0));
  const own: Level = { item: page.id, grants, owner: copy.owner, states: live.levels.at(-1)?.states ?? [] };
  if (cut) return { levels: [own], group: copy.group, cutAt: page.id };

  const copied = (item: Id, states: Level['states']): Level => ({
    item,
    grants: copy.inherited.filter(({ from }) => from === item),
    owner: copy.inheritedOwners.find(({ from }) => from === item)?.owner ?? null,
    states,
  });
  const levels = live.levels
    .slice(0, -1)
    .map((level) => (level.item === null ? level : copied(level.item, level.states)));
  // The pages that stood above it then, and no longer do, come last.
  for (const { from } of [...copy.inherited, ...copy.inheritedOwners])
    if (!levels.some(({ item }) => item === from)) levels.push(copied(from, []));
  levels.push(own);
  return { levels, group: copy.group, cutAt: live.cutAt };
}
