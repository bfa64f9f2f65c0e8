import { createWriteStream, renameSync, rmSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { EVENT_FORMAT } from '#contracts';
import { exportSite, type LogLocation } from '#event-log';
import { offline, offlineCommand } from './offline.js';
import { eventCount } from './progress.js';

interface ExportOptions extends LogLocation {
  output?: string;
}

/** An export that fails must not replace the last good one. */
async function writeWhole(lines: AsyncIterable<string>, file: string): Promise<void> {
  // A device or a pipe cannot be replaced, and holds nothing to keep.
  if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) return pipeline(lines, createWriteStream(file));
  const partial = `${file}.partial`;
  try {
    await pipeline(lines, createWriteStream(partial, { mode: 0o600, flush: true }));
    renameSync(partial, file);
  } finally {
    rmSync(partial, { force: true });
  }
}

const runExport = (site: string, { output, ...location }: ExportOptions) =>
  offline(location, async ({ log, progress }) => {
    let events = 0;
    const lines = exportSite(log, site, {
      format: EVENT_FORMAT,
      onProgress: ({ position }) => {
        events = position;
        if (output || !process.stdout.isTTY) progress.show(`Exporting ${site}`, position);
      },
    });
    await (output ? writeWhole(lines, output) : pipeline(lines, process.stdout, { end: false }));
    progress.clear();
    console.error(`Exported ${site}: ${eventCount(events)}.`);
  });

export const exportCommand = () =>
  offlineCommand('export', "Write a site's log as JSON Lines.")
    .argument('<site>', 'its id')
    .option('--output <file>', 'write here, and not to standard output')
    .action(runExport);
