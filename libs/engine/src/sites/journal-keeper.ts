import { runOnThread } from '#event-log';
import { EMPTY_JOURNAL, MERGE_JOURNAL, NO_SYNCS, type SiteViews } from '#views';
import { JournalRoom } from './journal-room.js';
import type { SyncPause } from './sync-pause.js';
import { Turnstile } from './turnstile.js';

/** A busy site writes the same few pages again and again, and merging copies each only once. So the journal may grow this long first. */
const MERGE_AT_PAGES = 6000;
/** To merge more than this takes too long for the thread that answers requests. */
const MOST_PAGES_MERGED_HERE = 1000;
/** If the disk cannot keep up and the journal grows this long, the writer waits for the merge. */
const MOST_PAGES = 16_000;
/** A journal that is shorter is not worth emptying. */
const FEW_PAGES = 100;
const IDLE_MS = 1000;

/** So that a thousand sites do not start a thousand threads. */
const oneAtATime = new Turnstile();

/**
 * Merges the journal of a site's views into their file, on another thread, while commits go on. It never fails: what is
 * not merged now is safe in the journal, and if the disk is at fault, the next commit reports it.
 */
export class JournalKeeper {
  /** A merge that waits for its turn, or runs. */
  private merging?: Promise<void>;
  private onThread?: Promise<void>;
  /** Set while another thread empties the journal. Await it before you begin a transaction. */
  emptying?: Promise<void>;
  private idle?: NodeJS.Timeout;
  /** The journal's file keeps the size of its longest time. */
  private mostPages = 0;
  private readonly room = new JournalRoom();
  private stopped = false;

  constructor(
    private readonly views: SiteViews,
    private readonly syncPause?: SyncPause,
  ) {}

  get isShort(): boolean {
    return this.mostPages < FEW_PAGES;
  }

  /** Call it after each commit, and await what it gives. */
  async afterCommit(): Promise<void> {
    const { all = 0, unmerged = 0 } = this.between(() => this.views.writeAheadLog.pages) ?? {};
    this.mostPages = Math.max(this.mostPages, all);
    const isFull = all >= MERGE_AT_PAGES;
    this.syncPause?.noteJournal(all, isFull);
    if (!this.merging) await this.between(() => this.syncPause?.adjust());
    if (!this.isShort) this.idle = this.idle?.refresh() ?? setTimeout(() => void this.empty(), IDLE_MS).unref();
    const hasRoom = this.stopped || this.room.growTo(Math.min(all, MERGE_AT_PAGES));
    if ((isFull || !hasRoom) && unmerged > 0 && !this.merging) {
      // Commits went on while the thread merged. The journal starts anew only once those are merged too.
      if (unmerged <= MOST_PAGES_MERGED_HERE) this.mergeHere();
      else void this.mergeOnThread();
    }
    if (unmerged >= MOST_PAGES) await this.merging;
  }

  /** Resolves once no other thread has the file open, and a pause of the syncs has ended. */
  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.idle);
    this.room.giveBack();
    await Promise.all([this.onThread, this.emptying]);
    await this.syncPause?.end();
  }

  private mergeHere(): void {
    this.between(() => this.views.writeAheadLog.merge());
  }

  private mergeOnThread(): Promise<void> {
    return (this.merging ??= oneAtATime.enter().then(async (leave) => {
      const statements = this.syncPause?.isOn ? [NO_SYNCS, MERGE_JOURNAL] : [MERGE_JOURNAL];
      if (!this.stopped) this.onThread = this.runOnThread(statements).catch(() => this.mergeHere());
      await this.onThread;
      this.merging = undefined;
      leave();
    }));
  }

  /** Gives the journal's space back once the site is idle. */
  private async empty(): Promise<void> {
    await this.mergeOnThread();
    if (!this.merging) await this.between(() => this.syncPause?.end());
    const leave = await oneAtATime.enter();
    const pages = () => this.between(() => this.views.writeAheadLog.pages);
    if (pages()?.unmerged === 0) {
      await (this.emptying = this.runOnThread(EMPTY_JOURNAL).catch(() => undefined));
      this.emptying = undefined;
      this.mostPages = pages()?.all ?? this.mostPages;
      if (this.isShort) this.room.giveBack();
    }
    leave();
  }

  private runOnThread(statements: string[]): Promise<void> {
    return runOnThread(
      this.views.file,
      statements.map((sql) => [sql]),
    );
  }

  private between<T>(work: () => T): T | undefined {
    try {
      return this.stopped || this.views.inTransaction ? undefined : work();
    } catch {
      return undefined;
    }
  }
}
