import { existsSync, renameSync } from 'node:fs';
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
    const views = new SiteViews(site, building);
    await catchUp(log, views, onProgress).finally(() => views.close());
    // Closing moves SQLite's journal into the file, but fails silently to do so on a full disk.
    if (existsSync(`${building}-wal`)) throw Object.assign(new Error('The disk is full.'), { code: 'SQLITE_FULL' });
    deleteViews(file);
    renameSync(building, file);
    return views.committed.position;
  } finally {
    deleteViews(building);
  }
}
