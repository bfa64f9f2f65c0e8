import { verifyViews, type Verdict } from '#engine';
import type { LogLocation } from '#event-log';
import { chooseSites, offline, offlineCommand } from './offline.js';
import { eventCount } from './progress.js';

function describe(site: string, { position, viewsAt, faults }: Verdict): string {
  if (faults.length > 0) return `The views are wrong: ${faults.join('; ')}. Mend them with: galley rebuild ${site}`;
  if (viewsAt === 0) return 'There are no views to compare. The server builds them when it starts.';
  return viewsAt < position ? `The views agree up to position ${viewsAt}, where they stopped.` : 'The views agree.';
}

const runVerify = (named: string[], location: LogLocation) =>
  offline(location, async ({ log, progress, folder }) => {
    const sites = await chooseSites(log, named);
    if (sites.length === 0) console.log('The log has no sites.');
    for (const site of sites) {
      const show = (position: number) => progress.show(`Verifying ${site}`, position);
      const verdict = await verifyViews(log, site, folder().viewsOf(site), show);
      progress.clear();
      console.log(`${site}: ${eventCount(verdict.position)}. ${describe(site, verdict)}`);
      if (verdict.faults.length > 0) process.exitCode = 1;
    }
  });

export const verifyCommand = () =>
  offlineCommand('verify', 'Replay the log, and check that the views agree with it.')
    .argument('[site...]', 'by default, all')
    .action(runVerify);
