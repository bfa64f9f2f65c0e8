import { existsSync } from 'node:fs';
import type { Id } from '#contracts';
import { LogUnavailable, type EventLog } from '#event-log';
import { deleteViews, isDiskFailure, SiteViews, unsyncedMarkOf } from '#views';
import type { Logger } from '../options.js';
import { buildViews } from './build-views.js';
import { resume } from './catch-up.js';
import { isLocked, needsRebuild } from './failures.js';
import { firstCommit, lastTimeIn, requireNotLastCopy } from './last-copy.js';

interface OpenViews {
  views: SiteViews;
  /** Whether they are known to be at the head of the log. */
  current: boolean;
}

/** Nothing if the views are empty, or of another schema. */
async function reopen(log: EventLog, site: Id, file: string): Promise<OpenViews | undefined> {
  const views = SiteViews.existing(site, file);
  if (!views) return undefined;
  try {
    await resume(log, views);
    return { views, current: true };
  } catch (error) {
    // While the store is down, the log damaged, the disk full or the file locked, reads go on from what this node has.
    if (error instanceof LogUnavailable || isDiskFailure(error) || isLocked(error)) return { views, current: false };
    views.close();
    throw error;
  }
}

/**
 * Opens a site's views at the head of its log, and builds them if they are missing, damaged or from another log.
 * A site that does not exist gets no file, unless it is to be created.
 */
export async function openViews(
  { log, logger }: { log: EventLog; logger: Logger },
  site: Id,
  file: string,
  create: boolean,
): Promise<OpenViews | undefined> {
  const wereUnsynced = existsSync(unsyncedMarkOf(file));
  if (wereUnsynced) logger.warn({ site }, 'Galley was cut off while this site was very busy, so its views are rebuilt');
  try {
    const opened = !wereUnsynced && existsSync(file) && (await reopen(log, site, file));
    if (opened) return opened;
  } catch (error) {
    if (!needsRebuild(error)) throw error;
    logger.warn({ site, err: error }, "A site's views cannot be used, and are rebuilt");
  }
  const viewsEnd = lastTimeIn(file);
  if (viewsEnd) await requireNotLastCopy(log, site, viewsEnd);
  if (await firstCommit(log, site)) {
    const [hadViews, began] = [existsSync(file), performance.now()];
    await buildViews(log, site, file);
    const seconds = Math.round((performance.now() - began) / 1000);
    if (hadViews) logger.warn({ site, seconds }, "A site's views are complete again, and its requests no longer wait");
  } else {
    deleteViews(file);
    if (!create) return undefined;
  }
  return { views: new SiteViews(site, file), current: true };
}
