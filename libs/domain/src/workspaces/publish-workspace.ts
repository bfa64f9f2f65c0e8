import type { PublishWorkspace, ReleaseResult } from '#contracts';
import type { Decision } from '../decision.js';
import { openWorkspace } from './membership.js';
import { release } from './release.js';
import { revertRelease } from './revert-release.js';
import { selectChanges } from './selection.js';

export async function publishWorkspace(decision: Decision, command: PublishWorkspace): Promise<ReleaseResult> {
  const { workspace, strategy, comment } = command;
  const opened = openWorkspace(decision, workspace);
  const publish = async () => {
    const result = await release(decision, opened, selectChanges(decision.site, workspace, command.items), {
      strategy,
      comment,
    });
    if (command.mode === 'swap' && result.release !== null)
      await revertRelease(decision, { release: result.release, workspace });
    return result;
  };
  return command.dryRun ? { ...(await decision.rehearse(publish)), release: null } : publish();
}
