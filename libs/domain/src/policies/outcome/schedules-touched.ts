import type { DomainEvent, ErrorCode, Id } from '#contracts';
import { storedItem, storedVersion, versionOfChange } from '../../model/lookups.js';
import type { Change, Version, Workspace } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';
import { lackingApproval } from '../reviews/coverage.js';
import { turnOfVersion, turnOfWorkspace, type Turn } from '../schedules/foreseen-view.js';
import type { LiveChange } from './live-change.js';

/** A scheduled version, or one change of a scheduled workspace. */
export interface Scheduled {
  version: Version;
  turn: Turn;
  change?: Change;
  /** The command changed another item, so it is to blame only for a refusal with this code. */
  onlyFor?: ErrorCode;
}

const scheduledWorkspaces = (site: SiteState): Workspace[] =>
  site.timers.scheduledWorkspaces().flatMap((name) => site.workspaces.get(name) ?? []);

function* schedulesIn(site: SiteState, workspace: Workspace, changes: Iterable<Change>): Iterable<Scheduled> {
  const turn = turnOfWorkspace(workspace);
  if (turn) for (const change of changes) yield { version: versionOfChange(site, change), turn, change };
}

const asScheduled = (version: Version): Scheduled => ({ version, turn: turnOfVersion(version) });

function* everySchedule(site: SiteState, workspaces: readonly Workspace[]): Iterable<Scheduled> {
  for (const version of site.versions.pending()) if (version.status === 'DelayedPublish') yield asScheduled(version);
  for (const workspace of workspaces) yield* schedulesIn(site, workspace, site.workspaces.changes(workspace.workspace));
}

/** The schedules of one item: its versions, and its changes in those workspaces. */
function* schedulesOf(site: SiteState, id: Id, workspaces: readonly Workspace[]): Iterable<Scheduled> {
  for (const timer of site.timers.of(id))
    if (timer.kind === 'publish') yield asScheduled(storedVersion(site, id, timer.version));
  for (const workspace of workspaces)
    yield* schedulesIn(site, workspace, site.workspaces.changesOf(workspace.workspace, id));
}

/** The schedules of other items that may refer to what left live, or may move a page out of what was closed. */
function* schedulesNearby(site: SiteState, live: LiveChange): Iterable<Scheduled | undefined> {
  const workspaces = scheduledWorkspaces(site);
  for (const target of live.departures()) {
    for (const id of site.references.candidates(target)) {
      for (const scheduled of schedulesOf(site, id, workspaces)) yield { ...scheduled, onlyFor: 'MissingDependency' };
      yield undefined;
    }
    yield undefined;
  }
  if (!live.events.some(({ type }) => type === 'PermissionsChanged' || type === 'Moved')) return;
  for (const workspace of workspaces.filter(({ schedule }) => schedule?.opens))
    for (const scheduled of schedulesIn(site, workspace, site.workspaces.changes(workspace.workspace)))
      yield scheduled.change?.place ? { ...scheduled, onlyFor: 'Conflict' } : undefined;
}

/** The schedules of the items that the events are about, of the types that they redefine, and those that they set. */
function* schedulesTouched(site: SiteState, events: readonly DomainEvent[]): Iterable<Scheduled | undefined> {
  const workspaces = scheduledWorkspaces(site);
  const [ids, deleted, types] = [new Set<Id>(), new Set<Id>(), new Set<Id>()];
  let reviewsChanged = false;
  for (const { type, data } of events) {
    if ('id' in data) ids.add(data.id);
    if (type === 'Deleted') for (const id of data.ids ?? []) deleted.add(id);
    if (type === 'TypeDefined' || type === 'TypeDeleted') types.add(data.type);
    reviewsChanged ||=
      type === 'ReviewDefined' || type === 'ReviewAttached' || (type === 'WorkspaceDefined' && data.review !== null);
    const workspace = type === 'WorkspaceScheduled' ? site.workspaces.get(data.workspace) : undefined;
    if (workspace) yield* schedulesIn(site, workspace, site.workspaces.changes(workspace.workspace));
  }

  for (const id of new Set([...ids, ...deleted])) {
    yield* schedulesOf(site, id, workspaces);
    for (const workspace of deleted.has(id) ? workspaces : [])
      yield* schedulesIn(site, workspace, site.workspaces.placedUnder(workspace.workspace, id));
    yield undefined;
  }
  for (const scheduled of types.size || reviewsChanged ? everySchedule(site, workspaces) : []) {
    const item = storedItem(site, scheduled.version.id);
    const lacksApproval =
      reviewsChanged && lackingApproval(site, item, scheduled.version.workspace, scheduled.version.approvedFor ?? []);
    yield types.has(item.type) || lacksApproval ? scheduled : undefined;
  }
}

/** The schedules that a command may have put at risk. `undefined` among them is only a chance to pause. */
export function* schedulesToJudge(site: SiteState, live: LiveChange): Iterable<Scheduled | undefined> {
  yield* schedulesTouched(site, live.events);
  yield* schedulesNearby(site, live);
}
