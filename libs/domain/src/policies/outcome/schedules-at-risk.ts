import type { DomainEvent, Id } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { changedFields } from '../../model/fields.js';
import { storedItem, storedVersion, versionOfChange } from '../../model/lookups.js';
import { DATE_NAMES } from '../../model/merge-dates.js';
import type { Change, Version, Workspace } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';
import { rightsOn } from '../access/rights.js';
import { lackingApproval } from '../reviews/coverage.js';
import { turnOfVersion, turnOfWorkspace, type Turn } from '../schedules/foreseen-view.js';
import { overwritesDetail, overwrittenAhead, refusalAhead } from '../schedules/schedule-problem.js';
import { mayEnter } from '../workspaces/membership.js';
import type { LiveChange } from './live-change.js';

/** A scheduled version, or one change of a scheduled workspace. */
interface Scheduled {
  version: Version;
  turn: Turn;
  change?: Change;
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
    for (const timer of site.timers.of(id))
      if (timer.kind === 'publish') yield asScheduled(storedVersion(site, id, timer.version));
    for (const workspace of workspaces) {
      yield* schedulesIn(site, workspace, site.workspaces.changesOf(workspace.workspace, id));
      if (deleted.has(id)) yield* schedulesIn(site, workspace, site.workspaces.placedUnder(workspace.workspace, id));
    }
    // Nothing to judge, but a chance to pause.
    yield undefined;
  }
  for (const scheduled of types.size || reviewsChanged ? everySchedule(site, workspaces) : []) {
    const item = storedItem(site, scheduled.version.id);
    const lacksApproval =
      reviewsChanged && lackingApproval(site, item, scheduled.version.workspace, scheduled.version.approvedFor ?? []);
    yield types.has(item.type) || lacksApproval ? scheduled : undefined;
  }
}

/** The fields and dates of the branch that the command changed in live. */
function changedNow(site: SiteState, { before, after }: LiveChange, { id, language }: Version): string[] {
  const [old, now] = [before, after].map((view) => view.branchOf(storedItem(site, id), language));
  const dates = DATE_NAMES.filter((name) => old?.dates[name] !== now?.dates[name]);
  return [...changedFields(old?.fields() ?? {}, now?.fields() ?? {}), ...dates];
}

function riskOf(decision: Decision, live: LiveChange, { version, turn, change }: Scheduled): string | undefined {
  const refusal = refusalAhead(decision, version, turn, change);
  if (change) {
    if (!refusal) return undefined;
    return mayEnter(decision, change.workspace)
      ? `The release of "${change.workspace}" at ${turn.due} would fail. ${refusal.detail}`
      : 'A scheduled release that you may not see would now fail. Tell an administrator of the site.';
  }
  const overwritten = refusal ? [] : overwrittenAhead(decision.site, version);
  const undone = overwritten.length
    ? changedNow(decision.site, live, version).filter((name) => overwritten.includes(name))
    : [];
  if (!refusal && !undone.length) return undefined;
  if (!rightsOn(decision, storedItem(decision.site, version.id)).has('read'))
    return 'The schedule of an item that you may not read would now fail.';
  const which = `Version ${version.version} of "${version.id}" is scheduled for ${turn.due}`;
  return refusal ? `${which}, and would fail. ${refusal.detail}` : `${which}. ${overwritesDetail(undone)}`;
}

async function warnOfRisks(decision: Decision, live: LiveChange): Promise<void> {
  const { site } = decision;
  const [judged, warned] = [new Set<string>(), new Set<Id>()];
  for (const scheduled of schedulesTouched(site, live.events)) {
    await decision.pause();
    if (!scheduled) continue;
    const { id, version, workspace } = scheduled.version;
    if (judged.has(`${id} ${version}`) || (workspace !== null && warned.has(workspace))) continue;
    judged.add(`${id} ${version}`);
    const risk = riskOf(decision, live, scheduled);
    if (risk === undefined) continue;
    decision.warn('ScheduleAtRisk', risk);
    if (workspace !== null) warned.add(workspace);
  }
}

/** Warns whoever has put a schedule at risk, while they can still do something about it. */
export const checkSchedules = (decision: Decision, live: LiveChange): Promise<void> | undefined =>
  live.events.length && decision.site.timers.next() ? warnOfRisks(decision, live) : undefined;
