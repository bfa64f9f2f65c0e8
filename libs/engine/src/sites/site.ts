import { setTimeout as sleep } from 'node:timers/promises';
import { filter, firstValueFrom, Subject, timeout, throwError } from 'rxjs';
import { GalleyError, type Id, type Time } from '#contracts';
import type { SiteTables, SiteViews } from '#views';
import type { Outlook } from './future-copy.js';
import { FutureReads } from './future-reads.js';
import { clockGap, siteTime } from './site-time.js';
import { Writer, type WriterServices } from './writer.js';

const MIN_POSITION_MS = 5000;
const LAST_USERS_MS = 1000;

/** Counted over all sites, so that a site that is opened again, perhaps with another history, repeats no number. */
let epochs = 0;

/** A site that is open on this node. */
export class Site {
  readonly writer: Writer;
  /** The requests that hold it open. */
  users = 0;
  /** Those of them that are commands. */
  commands = 0;
  /** New commands must wait for the views that will take the place of these. */
  isEndingCommands = false;
  /** It was closed to make way for other views, and maybe under a read. */
  wasSwapped = false;
  private closing?: Promise<void>;
  private readonly advanced = new Subject<number>();
  private readonly futureReads: FutureReads;
  private hadClockGap = false;
  private steady?: { epoch: number; position: number; from: number; until: number };

  constructor(
    readonly id: Id,
    private readonly views: SiteViews,
    private readonly services: WriterServices,
    events: { onAdvance(site: Site): void; onUnusable(site: Site, error: unknown): void },
  ) {
    this.futureReads = new FutureReads(views, services.log, () => this.now());
    this.writer = new Writer(views, services, {
      onGroup: () => this.reportClockGap(),
      onAdvance: () => {
        this.advanced.next(this.tables.position);
        this.reportClockGap();
        events.onAdvance(this);
      },
      onUnusable: (error) => events.onUnusable(this, error),
    });
    this.reportClockGap();
  }

  /** The site as of its last commit. A command that is still being decided does not show here. */
  get tables(): SiteTables {
    return this.views.committed;
  }

  /** By how many milliseconds the last commit's time is ahead of the clock, if by over an hour; otherwise 0. */
  get clockGapMs(): number {
    return clockGap(this.services.settings.clock(), this.views.checkpoint);
  }

  /**
   * A number that stays the same for as long as live does: until the next commit, or the site's next date. There is none
   * while a date has passed and not been acted on, or while the clock is behind the last commit.
   */
  get epoch(): number | undefined {
    const { position, timers } = this.tables;
    if (this.steady?.position !== position) {
      const [from, due] = [Date.parse(this.views.checkpoint?.time ?? ''), timers.next()?.due];
      this.steady = { epoch: ++epochs, position, from, until: due === undefined ? Infinity : Date.parse(due) };
    }
    const now = this.services.settings.clock();
    return now >= this.steady.from && now < this.steady.until ? this.steady.epoch : undefined;
  }

  /** Runs the schedules ahead of time, on a copy of the views, and reads from that. */
  readFuture<T>(outlook: Outlook, read: (today: SiteTables, future: SiteTables) => T | Promise<T>): Promise<T> {
    this.services.hooks.requireOutsideHookOf(this.id);
    return this.futureReads.read(outlook, read);
  }

  /** The time by which the site's dates are judged. */
  now(): Time {
    return siteTime(this.services.settings.clock, this.views.checkpoint);
  }

  /** Waits until the views have come this far. */
  async reach(position: number): Promise<void> {
    if (this.tables.position >= position) return;
    this.writer.follow();
    const late = () =>
      throwError(
        () =>
          new GalleyError(
            'Unavailable',
            `This node has not seen position ${position} of the site. Try again, or check minPosition.`,
          ),
      );
    await firstValueFrom(
      this.advanced.pipe(
        filter((reached) => reached >= position),
        timeout({ first: MIN_POSITION_MS, with: late }),
      ),
    );
  }

  /** Resolves once the commands that hold the site have been answered. */
  async endCommands(): Promise<void> {
    this.isEndingCommands = true;
    while (this.commands > 0) await sleep(5);
  }

  /** Gives the reads that hold the site a moment to finish. One that waits for a position could hold it for long. */
  async closeForSwap(): Promise<void> {
    const giveUpAt = performance.now() + LAST_USERS_MS;
    while (this.users > 0 && performance.now() < giveUpAt) await sleep(5);
    this.wasSwapped = true;
    this.advanced.error(new GalleyError('Unavailable', 'This site is being closed. Try again.'));
    await this.close();
  }

  /** Frees what only a busy site needs. It stays open, at a fraction of the memory. */
  rest(): void {
    this.futureReads.rest();
    this.views.rest();
  }

  /** `quickly` may leave a short journal beside the views' file, and so need not wait for the disk. */
  close({ quickly = false } = {}): Promise<void> {
    return (this.closing ??= Promise.all([this.writer.close(), this.futureReads.close()]).then(() => {
      this.views.close({ leaveJournal: quickly && this.writer.journal.isShort });
      return this.writer.syncPause.release();
    }));
  }

  private reportClockGap(): void {
    const seconds = Math.round(this.clockGapMs / 1000);
    if (seconds && !this.hadClockGap) {
      this.services.settings.logger.warn(
        { site: this.id, seconds },
        "The site's last commit is over an hour ahead of this node's clock. Dates go by the clock: check it on every node",
      );
    }
    this.hadClockGap = seconds > 0;
  }
}
