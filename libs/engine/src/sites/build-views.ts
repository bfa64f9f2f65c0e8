import { renameSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Id } from '#contracts';
import type { EventLog } from '#event-log';
import { deleteViews, SiteViews } from '#views';
import { catchUp } from './catch-up.js';

/**
 * Builds a site's views from its whole log, in place of any that it has, and gives the position that they reach.
 * They get their name only once complete: half-built views show what was live long ago, and must never be served.
 */
export async function buildViews(
  log: EventLog,
  site: Id,
  file: string,
  onProgress?: (position: number) => void,
): Promise<number> {
  const building = `${file}.building`;
  deleteViews(building);
  try {
    const views = new SiteViews(site, building, { scratch: true });
    await catchUp(log, views, onProgress).finally(() => views.close());
    const written = await open(building, 'r+');
    await written.sync().finally(() => written.close());
    deleteViews(file);
    renameSync(building, file);
    return views.committed.position;
  } finally {
    deleteViews(building);
  }
}
