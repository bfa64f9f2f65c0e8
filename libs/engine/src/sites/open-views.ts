import { existsSync } from 'node:fs';
import type { Id } from '#contracts';
import { EMPTY, LogUnavailable, type EventLog } from '#event-log';
import { deleteViews, isDamage, SiteViews } from '#views';
import { catchUp } from './catch-up.js';

async function hasCommits(log: EventLog, site: Id): Promise<boolean> {
  for await (const logged of log.read(site, EMPTY)) return logged.revision > EMPTY;
  return false;
}

/** `undefined` if the views are damaged, or were built from another log. */
async function openInStep(
  log: EventLog,
  site: Id,
  file: string,
): Promise<{ views: SiteViews; current: boolean } | undefined> {
  let views: SiteViews | undefined;
  try {
    views = new SiteViews(site, file);
    const { checkpoint } = views;
    if (!checkpoint || (await log.commitAt(site, checkpoint.revision)) === checkpoint.commit) {
      await catchUp(log, views);
      return { views, current: true };
    }
  } catch (error) {
    // While the store is down, reads go on from what this node has.
    if (views?.checkpoint && error instanceof LogUnavailable) return { views, current: false };
    if (!isDamage(error)) {
      views?.close();
      throw error;
    }
  }
  views?.close();
  return undefined;
}

/** Opens a site's views at the head of its log. A site that does not exist gets no file, unless it is to be created. */
export async function openViews(
  log: EventLog,
  site: Id,
  file: string,
  create: boolean,
): Promise<{ views: SiteViews; current: boolean } | undefined> {
  if (!create && !existsSync(file) && !(await hasCommits(log, site))) return undefined;
  const opened = await openInStep(log, site, file);
  if (opened) return opened;
  deleteViews(file);
  return openInStep(log, site, file);
}
