import { GalleyError, type BranchEvent, type Id } from '#contracts';
import type { Decision } from '../model/decision.js';
import { gather } from '../model/gather.js';
import { candidateOf, goingLive } from '../model/going-live.js';
import { stored, storedItem, storedVersion } from '../model/lookups.js';
import type { Timer } from '../model/records.js';
import { rightsOn } from '../policies/access/rights.js';
import { conflictError } from '../policies/content/conflicts.js';
import { withLiveJudged } from '../policies/outcome/judge-outcome.js';
import { publishing } from '../policies/saving/write.js';
import { requireOpensAsScheduled } from '../policies/schedules/scheduled-moves.js';
import { release } from './release.js';
import { recordVoidedApprovals } from './void-approvals.js';
import { applyWrite } from './write-version.js';

async function publishVersion(decision: Decision, { id, version }: BranchEvent): Promise<void> {
  const { site, now } = decision;
  const [item, loaded] = [storedItem(site, id), storedVersion(site, id, version)];
  const live = goingLive(site, candidateOf(site, item, loaded, loaded.strategy ?? 'overwrite'), now);
  if (live.conflict) throw conflictError(loaded, live.conflict);
  await applyWrite(
    decision,
    publishing(item, loaded, live, { required: ['publish'], rights: rightsOn(decision, item), on: item }),
  );
}

async function publishWorkspace(decision: Decision, name: Id): Promise<void> {
  const workspace = stored(decision.site.workspaces.get(name), `the workspace ${name}`);
  const changes = await gather(decision, decision.site.workspaces.changes(name));
  await requireOpensAsScheduled(decision, workspace, changes);
  const { count } = await release(decision, workspace, changes);
  if (count === 0) decision.emit('WorkspaceScheduled', { workspace: name, at: null });
}

/** A publish that is refused ends its schedule, and holds up nothing else. */
async function orFail(
  decision: Decision,
  subject: BranchEvent | { workspace: Id },
  publish: () => Promise<void>,
): Promise<void> {
  try {
    await decision.attempt(() => withLiveJudged(decision, publish));
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    const start = decision.site.position;
    decision.emit('ScheduledPublishFailed', {
      ...subject,
      code: error.code,
      reason: `${error.code}: ${error.message}`,
    });
    recordVoidedApprovals(decision, start);
  }
}

/**
 * Does what a timer is for. Success and failure each append an event that removes the timer, so it fires once however
 * many nodes try.
 */
export async function fireTimer(decision: Decision, timer: Timer): Promise<void> {
  if (timer.kind === 'release') {
    const { workspace } = timer;
    return orFail(decision, { workspace }, () => publishWorkspace(decision, workspace));
  }
  const branch = { id: timer.id, language: timer.language, version: timer.version };
  if (timer.kind === 'publish') return orFail(decision, branch, () => publishVersion(decision, branch));
  decision.emit(timer.kind === 'show' ? 'BecameVisible' : 'Expired', branch);
}
