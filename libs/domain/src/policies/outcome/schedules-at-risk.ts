import type { Id } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { changedFields } from '../../model/fields.js';
import { storedItem } from '../../model/lookups.js';
import { DATE_NAMES } from '../../model/merge-dates.js';
import type { Version } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';
import { rightsOn } from '../access/rights.js';
import { overwritesDetail, overwrittenAhead, refusalAhead } from '../schedules/schedule-problem.js';
import { undoesMoveSince, undoneMoveDetail } from '../schedules/scheduled-moves.js';
import { mayEnter } from '../workspaces/membership.js';
import type { LiveChange } from './live-change.js';
import { schedulesToJudge, type Scheduled } from './schedules-touched.js';

/** The fields and dates of the branch that the command changed in live. */
function changedNow(site: SiteState, { before, after }: LiveChange, { id, language }: Version): string[] {
  const [old, now] = [before, after].map((view) => view.branchOf(storedItem(site, id), language));
  const dates = DATE_NAMES.filter((name) => old?.dates[name] !== now?.dates[name]);
  return [...changedFields(old?.fields() ?? {}, now?.fields() ?? {}), ...dates];
}

function riskOf(
  decision: Decision,
  live: LiveChange,
  { version, turn, change, onlyFor }: Scheduled,
): string | undefined {
  const refusal = refusalAhead(decision, version, turn, change);
  if (onlyFor && refusal?.code !== onlyFor) return undefined;
  if (change) {
    if (!refusal && !undoesMoveSince(decision.site, change, live.start)) return undefined;
    if (!mayEnter(decision, change.workspace))
      return `A scheduled release that you may not see would now ${refusal ? 'fail' : 'undo this move'}. Tell an administrator of the site.`;
    return refusal
      ? `The release of "${change.workspace}" at ${turn.due} would fail. ${refusal.detail}`
      : `The release of "${change.workspace}" is scheduled for ${turn.due}. ${undoneMoveDetail(change)}`;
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
  for (const scheduled of schedulesToJudge(site, live)) {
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
