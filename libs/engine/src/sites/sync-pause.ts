import { open, rm, writeFile, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { flush, flushFolder } from '#event-log';
import { unsyncedMarkOf, type SiteViews } from '#views';

/** A site is busy while it fills the journal of its views at least this often. That takes some hundred saves a second. */
const BUSY_MS = 10_000;

/**
 * Lets a busy site's views go without syncs, since the log's own syncs would have to wait behind them. A power cut could
 * then damage the views unnoticed. So an empty file marks them for that time, and views that are found marked are rebuilt.
 *
 * Call `adjust` and `end` only between transactions, and while no thread merges the journal.
 */
export class SyncPause {
  isOn = false;
  private journal = { pages: Infinity, beganAt: -Infinity };
  private busyUntil = -Infinity;
  private ending?: Promise<void>;
  /** After a sync has failed, a second one may succeed without the lost pages. So the mark then stays. */
  private syncHasFailed = false;
  /** Closing it would drop SQLite's locks on the file, so it stays open for as long as the views do. */
  private viewsFile?: FileHandle;

  constructor(
    private readonly views: SiteViews,
    private readonly now = () => performance.now(),
  ) {}

  /** Call it after each commit, with the journal's length. A journal that has shrunk has begun anew. */
  noteJournal(pages: number, isFull: boolean): void {
    const now = this.now();
    if (isFull && now - this.journal.beganAt < BUSY_MS) this.busyUntil = now + BUSY_MS;
    this.journal = { pages, beganAt: pages < this.journal.pages ? now : this.journal.beganAt };
  }

  /** Begins the pause if the site is busy, and ends it if not. Await what it gives before you begin a transaction. */
  adjust(): Promise<void> | undefined {
    const isBusy = this.now() < this.busyUntil;
    if (isBusy && !this.isOn && !this.ending) return this.begin();
    if (!isBusy && this.isOn) void this.end();
    return undefined;
  }

  /** Resolves once the views are on the disk, and no longer marked. Commits may go on meanwhile. */
  end(): Promise<void> | undefined {
    if (!this.isOn) return this.ending;
    this.views.writeAheadLog.setSynced(true);
    this.isOn = false;
    this.busyUntil = -Infinity;
    return (this.ending = this.syncAndUnmark()
      .catch(() => void (this.syncHasFailed = true))
      .finally(() => (this.ending = undefined)));
  }

  /** To be called once the views are closed. */
  async release(): Promise<void> {
    await this.viewsFile?.close();
  }

  private async begin(): Promise<void> {
    const { file, writeAheadLog } = this.views;
    try {
      this.viewsFile ??= await open(file, 'r+');
      await writeFile(unsyncedMarkOf(file), '');
      await flushFolder(dirname(file));
      writeAheadLog.setSynced(false);
      this.isOn = true;
    } catch {
      // The disk may be full. The views go on with syncs.
      this.busyUntil = this.journal.beganAt = -Infinity;
      await this.unmark().catch(() => undefined);
    }
  }

  private async syncAndUnmark(): Promise<void> {
    await flush(`${this.views.file}-wal`);
    await this.viewsFile?.sync();
    await this.unmark();
  }

  private async unmark(): Promise<void> {
    if (!this.syncHasFailed) await rm(unsyncedMarkOf(this.views.file), { force: true });
  }
}
