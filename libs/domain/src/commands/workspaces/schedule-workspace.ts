import { GalleyError, type Id, type ScheduleWorkspace } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { gather } from '../../model/gather.js';
import type { Workspace } from '../../model/records.js';
import { siteRights } from '../../policies/access/rights.js';
import { warnIfDue } from '../../policies/content/dates.js';
import { withLiveJudged } from '../../policies/outcome/judge-outcome.js';
import { isMove, openingMoves } from '../../policies/schedules/scheduled-moves.js';
import { ownsWorkspace, requireWorkspace } from '../../policies/workspaces/membership.js';
import { requireAllSeen } from '../../policies/workspaces/selection.js';
import { release } from '../../writes/release.js';

function requireMayUnschedule(decision: Decision, workspace: Workspace): void {
  const rights = siteRights(decision);
  if (workspace.schedule?.by === decision.actor.id || ownsWorkspace(decision, workspace)) return;
  if (rights.has('administer') || rights.has('publish')) return;
  const detail = `Only an owner of "${workspace.workspace}", whoever scheduled it, or someone with site-wide publish may change its schedule.`;
  throw new GalleyError('AccessDenied', detail, { missing: ['publish'] });
}

export async function scheduleWorkspace(decision: Decision, command: ScheduleWorkspace): Promise<void> {
  const { workspace: name, at, expectedChanges } = command;
  const { site, actor } = decision;
  const found = site.workspaces.get(name);
  // Whoever scheduled it can take that back even if they have since left the workspace.
  const workspace = at === null && found?.schedule?.by === actor.id ? found : requireWorkspace(decision, name);
  if (workspace.schedule) requireMayUnschedule(decision, workspace);

  let opens: Id[] | undefined;
  if (at !== null) {
    const changes = await gather(decision, site.workspaces.changes(name));
    if (!changes.length) requireMayUnschedule(decision, workspace);
    if (expectedChanges) await requireAllSeen(decision, name, changes, expectedChanges);
    const scheduledFor = at > decision.now ? at : decision.now;
    await decision.rehearse(() =>
      withLiveJudged(decision, () => release(decision, workspace, changes, { scheduledFor })),
    );
    if (changes.some((change) => isMove(site, change))) opens = await openingMoves(decision, changes, at);
  }
  warnIfDue(decision, at);
  if (at !== null || workspace.schedule) decision.emit('WorkspaceScheduled', { workspace: name, at, opens });
}
