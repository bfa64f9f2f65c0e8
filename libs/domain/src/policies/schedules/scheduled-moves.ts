// Whoever schedules a workspace sees what its moves will open to the public. Later, someone may close a page, or move it
// into a closed section. The scheduled move would then bring it out again, with nobody there to be warned. So a schedule
// records which of its moves open anything, and fails if another one has come to do so.
import { GalleyError, type Id, type Time } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { storedItem } from '../../model/lookups.js';
import { isInTree, type Change, type Item, type Workspace } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';
import { parentsIn, subtreeIn } from '../../model/walk.js';
import { WorkspaceTree } from '../../model/workspace-tree.js';
import { opensToPublic } from '../access/public-view.js';

export const isMove = (site: SiteState, { id, place }: Change): boolean =>
  place !== undefined && isInTree(storedItem(site, id));

const changesParent = (site: SiteState, change: Change) =>
  isMove(site, change) && change.place?.parent !== storedItem(site, change.id).parent;

const isOpenedBy = (site: SiteState, tree: WorkspaceTree, item: Item, now: Time) =>
  isInTree(item) && opensToPublic({ site, now }, { item }, { item, parents: parentsIn(site, tree) });

/** The moved items that would let the public view something at that time which it otherwise could not. */
export async function openingMoves(decision: Decision, changes: readonly Change[], at: Time): Promise<Id[]> {
  const { site } = decision;
  const opening: Id[] = [];
  let tree: WorkspaceTree | undefined;
  for (const change of changes) {
    await decision.pause();
    if (!changesParent(site, change)) continue;
    tree ??= new WorkspaceTree(site, change.workspace);
    for (const { item } of subtreeIn(tree, storedItem(site, change.id))) {
      await decision.pause();
      if (!isOpenedBy(site, tree, item, at)) continue;
      opening.push(change.id);
      break;
    }
  }
  return opening;
}

const reopens = (id: Id) =>
  new GalleyError(
    'Conflict',
    `The move of "${id}" would open it, or an item below it, to the public, and did not when it was scheduled. If that is meant, schedule the workspace again.`,
  );

/** For a release that is due. */
export async function requireOpensAsScheduled(
  decision: Decision,
  { schedule }: Workspace,
  changes: readonly Change[],
): Promise<void> {
  if (!schedule?.opens) return;
  const known = new Set(schedule.opens);
  const others = changes.filter(({ id }) => !known.has(id));
  const [id] = await openingMoves(decision, others, schedule.at);
  if (id !== undefined) throw reopens(id);
}

/** The same beforehand, for one change. It looks only at the moved item, and not at those below it. */
export function requireWillOpenAsScheduled(site: SiteState, tree: WorkspaceTree, change: Change): void {
  const { schedule } = site.workspaces.get(change.workspace) ?? {};
  if (!schedule?.opens || !changesParent(site, change)) return;
  if (isOpenedBy(site, tree, storedItem(site, change.id), schedule.at) && !schedule.opens.includes(change.id))
    throw reopens(change.id);
}

/** Whether the change would take its item away from a parent that live has given it since that position. */
export const undoesMoveSince = (site: SiteState, change: Change, position: number): boolean =>
  changesParent(site, change) && site.past.placeAt(change.id, position)?.parent !== storedItem(site, change.id).parent;

export const undoneMoveDetail = ({ id }: Change): string =>
  `It would undo a later move of "${id}" in live. To keep that, unschedule the workspace and discard its move.`;
