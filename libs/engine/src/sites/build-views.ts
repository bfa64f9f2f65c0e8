import { rename } from 'node:fs/promises';
import type { Id } from '#contracts';
import { flushWhile, type EventLog } from '#event-log';
import { deleteViewsAside, SiteViews } from '#views';
import { catchUp } from './catch-up.js';

let builds = 0;

/**
 * Builds a site's views from its whole log, in place of any that it has, and gives the position that they reach.
 * They get their name only once complete: half-built views show what was live long ago, and must never be served.
 * `whileClosed` runs the step that needs the old views closed.
 */
export async function buildViews(
  log: EventLog,
  site: Id,
  file: string,
  onProgress?: (position: number) => void,
  whileClosed = (swap: () => Promise<void>) => swap(),
): Promise<number> {
  // An operator's rebuild and the node's own may run at once, so each has a file of its own.
  const building = `${file}.building${++builds}`;
  try {
    const views = new SiteViews(site, building, { scratch: true });
    await flushWhile(building, () => catchUp(log, views, onProgress)).finally(() => views.close());
    await whileClosed(async () => {
      await deleteViewsAside(file);
      await rename(building, file);
    });
    return views.committed.position;
  } finally {
    await deleteViewsAside(building);
  }
}
