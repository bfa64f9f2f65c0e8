import { buildViews } from '#engine';
import type { LogLocation } from '#event-log';
import { chooseSites, offline, offlineCommand } from './offline.js';
import { eventCount } from './progress.js';

const runRebuild = (named: string[], location: LogLocation) =>
  offline(location, async ({ log, progress, folder }) => {
    const sites = await chooseSites(log, named);
    if (sites.length === 0) console.log('The log has no sites.');
    for (const site of sites) {
      const show = (position: number) => progress.show(`Rebuilding ${site}`, position);
      const position = await buildViews(log, site, folder().viewsOf(site), show);
      progress.clear();
      console.log(`Rebuilt ${site}: ${eventCount(position)}.`);
    }
  });

export const rebuildCommand = () =>
  offlineCommand('rebuild', 'Build the views again from the log.')
    .argument('[site...]', 'by default, all')
    .action(runRebuild);
