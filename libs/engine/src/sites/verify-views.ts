import { existsSync } from 'node:fs';
import type { Id } from '#contracts';
import type { EventLog, Revision } from '#event-log';
import { compareViews, deleteViews, isDamage, readCheckpoint, SiteViews } from '#views';
import { catchUp } from './catch-up.js';

export interface Verdict {
  /** Where the log ends. */
  position: number;
  /** How far the views have come. They may be behind the log, which is no fault. */
  viewsAt: number;
  faults: string[];
}

/** The log as it was when it ended at `last`. */
const upTo = (log: EventLog, last: Revision): Pick<EventLog, 'read'> => ({
  async *read(site, after) {
    for await (const logged of log.read(site, after)) {
      if (logged.revision > last) return;
      yield logged;
    }
  },
});

/** Replays a site's whole log into a scratch file, and compares the views with it at their own checkpoint. */
export async function verifyViews(
  log: EventLog,
  site: Id,
  file: string,
  onProgress?: (position: number) => void,
): Promise<Verdict> {
  const scratchFile = `${file}.scratch`;
  deleteViews(scratchFile);
  const scratch = new SiteViews(site, scratchFile);
  try {
    let [viewsAt, faults]: [number, string[]] = [0, []];
    try {
      const checkpoint = existsSync(file) ? readCheckpoint(file) : undefined;
      if (checkpoint) {
        viewsAt = checkpoint.position;
        await catchUp(upTo(log, checkpoint.revision), scratch, onProgress);
        const isForeign = scratch.checkpoint?.commit !== checkpoint.commit;
        faults = isForeign ? ['they were built from another log'] : compareViews(file, scratchFile);
      }
    } catch (error) {
      if (!isDamage(error)) throw error;
      faults = ['the file is damaged'];
    }
    await catchUp(log, scratch, onProgress);
    return { position: scratch.committed.position, viewsAt, faults };
  } finally {
    scratch.close();
    deleteViews(scratchFile);
  }
}
