import { EVENT_FORMAT, SITE_ID_PATTERN } from '#contracts';
import { importSite, TransferRefused, type LogLocation } from '#event-log';
import { offline, offlineCommand } from './offline.js';
import { eventCount } from './progress.js';

interface ImportOptions extends LogLocation {
  as?: string;
}

function requireSiteId(id: string): string {
  if (SITE_ID_PATTERN.test(id)) return id;
  const rule = 'up to 128 small letters, digits, dots, dashes and underscores, starting with a letter or digit';
  throw new TransferRefused(`${JSON.stringify(id)} cannot be a site's id, which is ${rule}. Give one with --as.`);
}

const runImport = (file: string, { as, ...location }: ImportOptions) =>
  offline(
    location,
    async ({ log, progress }) => {
      const { site, position } = await importSite(log, file, {
        format: EVENT_FORMAT,
        chooseSite: (exported) => requireSiteId(as ?? exported),
        onProgress: (step, { position }) => progress.show(step === 'checking' ? 'Checking' : 'Storing', position),
      });
      progress.clear();
      console.log(`Imported ${site}: ${eventCount(position)}.`);
    },
    { create: true },
  );

export const importCommand = () =>
  offlineCommand('import', 'Add the site in an export file to the log, whole or not at all.')
    .argument('<file>', 'as galley export writes it')
    .option('--as <site>', 'give the site another id')
    .action(runImport);
