// Nobody is there to be warned when a schedule fires. These functions say beforehand what would go wrong, without hooks.
import { GalleyError, type ScheduleProblem } from '#contracts';
import type { Context } from '../../model/decision.js';
import { candidateOf, goingLive, overwrittenBy } from '../../model/going-live.js';
import { storedItem, versionOfChange } from '../../model/lookups.js';
import type { Change, Item, Version, Workspace } from '../../model/records.js';
import { possibleReferrers } from '../../model/references.js';
import type { SiteState } from '../../model/site-state.js';
import type { View } from '../../model/view.js';
import { WorkspaceTree } from '../../model/workspace-tree.js';
import { requireCapability } from '../access/guards.js';
import { rightsOn } from '../access/rights.js';
import { conflictError } from '../content/conflicts.js';
import { requireFitToPublish, requireStillDefined } from '../content/constraints.js';
import { masterMissing } from '../content/languages.js';
import { requireUniqueValues } from '../content/unique-values.js';
import { describeDangling, newlyDangling } from '../references/dangling.js';
import { approvalOf, requireApproved } from '../reviews/coverage.js';
import { ForeseenView, scheduledCandidate, turnOfVersion, turnOfWorkspace, type Turn } from './foreseen-view.js';
import { requireWillOpenAsScheduled, undoesMoveSince, undoneMoveDetail } from './scheduled-moves.js';

function requireNoStrictDangling(context: Context, items: Iterable<Item>, before: View, after: View): void {
  const broken = [...items]
    .flatMap((item) => newlyDangling(context.site, item, before, after))
    .filter(({ strict }) => strict);
  const [failure] = describeDangling(context, broken);
  if (failure) throw new GalleyError('MissingDependency', failure.detail);
}

/** Throws the refusal that publishing the version would meet at its turn. `change` is given for a workspace's version. */
function rehearse(context: Context, version: Version, turn: Turn, change?: Change): void {
  const { site } = context;
  const { language, workspace } = version;
  const item = storedItem(site, version.id);
  const [before, after] = [new ForeseenView(site, turn, 'before'), new ForeseenView(site, turn, 'after')];
  if (change) {
    const tree = new WorkspaceTree(site, change.workspace);
    const kind = tree.placeConflictOf(item, change);
    if (kind) throw conflictError(version, { kind, fields: [] });
    requireWillOpenAsScheduled(site, tree, change);
  }
  requireStillDefined(site, item, [language]);
  requireApproved(site, item, workspace, approvalOf(version, turn.due));
  if (change?.kind === 'moved') requireCapability(site, item, 'move');
  if (change?.kind === 'deleted')
    return requireNoStrictDangling(context, possibleReferrers(site, item.id), before, after);

  if (!change?.placeOnly) {
    const live = goingLive(site, scheduledCandidate(site, item, version, before.branchOf(item, language)), turn.due);
    if (live.conflict) throw conflictError(version, live.conflict);
    if (!after.branchOf(item, item.master) && language !== item.master) throw masterMissing(item, language);
    requireFitToPublish(site, item, language, live.fields);
  }
  requireUniqueValues(site, item, after);
  requireNoStrictDangling(context, [item], before, after);
}

export function refusalAhead(
  context: Context,
  version: Version,
  turn: Turn,
  change?: Change,
): ScheduleProblem | undefined {
  try {
    rehearse(context, version, turn, change);
    return undefined;
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    const mayRead = rightsOn(context, storedItem(context.site, version.id)).has('read');
    return { code: error.code, detail: mayRead ? error.message : 'The cause lies in an item that you may not read.' };
  }
}

/** The fields and dates that live has changed since a scheduled version was made, and that it will overwrite. */
export function overwrittenAhead(site: SiteState, version: Version): string[] {
  if (version.strategy === 'merge') return [];
  const candidate = candidateOf(site, storedItem(site, version.id), version, 'overwrite');
  const { fields, dates } = overwrittenBy(site, candidate, turnOfVersion(version).due);
  return [...fields, ...dates];
}

export const overwritesDetail = (names: readonly string[]): string =>
  `It would overwrite what changed in live since it was made: ${names.join(', ')}. To keep both, save it with strategy "merge".`;

export function problemOfVersion(context: Context, version: Version): ScheduleProblem | undefined {
  const refusal = refusalAhead(context, version, turnOfVersion(version));
  const overwritten = refusal ? [] : overwrittenAhead(context.site, version);
  return overwritten.length ? { code: 'LiveChanged', detail: overwritesDetail(overwritten) } : refusal;
}

/**
 * The first refusal that any of a scheduled workspace's changes would meet, or else a move in live that it would undo. It
 * yields after each change, so that its caller can pause.
 */
export function* problemOfWorkspace(
  context: Context,
  workspace: Workspace,
): Generator<undefined, ScheduleProblem | undefined> {
  const { site } = context;
  const turn = turnOfWorkspace(workspace);
  if (!turn) return undefined;
  let undoing: Change | undefined;
  for (const change of site.workspaces.changes(workspace.workspace)) {
    const problem = refusalAhead(context, versionOfChange(site, change), turn, change);
    if (problem) return problem;
    if (undoesMoveSince(site, change, turn.position) && rightsOn(context, storedItem(site, change.id)).has('read'))
      undoing ??= change;
    yield;
  }
  return undoing && { code: 'LiveChanged', detail: undoneMoveDetail(undoing) };
}
