import { setImmediate } from 'node:timers/promises';
import { GalleyError, type Actor } from '#contracts';
import { SYSTEM } from '#domain';
import { EMPTY, LogUnavailable, RevisionMismatch, type EventLog, type Revision } from '#event-log';
import type { SiteViews } from '#views';
import type { Hooks } from '../hooks.js';
import type { Settings } from '../options.js';
import { withPauses } from './breathing.js';
import { checkpointOf, resume } from './catch-up.js';
import { asRefusal, needsRebuild } from './failures.js';
import { Gate } from './gate.js';
import { Group, type Job } from './group.js';
import { JournalKeeper } from './journal-keeper.js';
import { SyncPause } from './sync-pause.js';
import type { PendingCommit } from './pending-commit.js';
import { beginWhenFree } from './transactions.js';

const GATHERING_TURNS = 4;
/** If another node wrote first, commands that took less than this to decide are simply tried once more. */
const QUICK_LAP_MS = 50;
/** The least time for which the other nodes are asked to hold back. */
const LEASE_MS = 2000;
/** After this long of losing to other nodes, the commands are refused. */
const RACE_MS = 20_000;
const RETRY_MS = 500;

/**
 * Keeps a turn of the event loop short while hundreds of sites write. Reads wait for the turn to end, and Node accepts
 * only one new connection in each.
 */
const writingSites = new Gate(8);

export interface WriterEvents {
  /** Commands are about to be decided. */
  onGroup: () => void;
  onAdvance: () => void;
  /** The views are damaged, or of another log. */
  onUnusable: (error: unknown) => void;
}

export interface WriterServices {
  log: EventLog;
  hooks: Hooks;
  settings: Settings;
}

/**
 * The only code on this node that changes a site's views. It takes the waiting commands as a group: it decides them in
 * one transaction, appends all their events to the log at once, commits the transaction, and answers.
 */
export class Writer {
  readonly journal: JournalKeeper;
  readonly syncPause: SyncPause;
  private readonly queue: Job[] = [];
  private running?: Promise<void>;
  private behindSince?: number;
  /** The furthest that the log is known to reach; `Infinity` when it may reach anywhere. */
  private known: Revision = EMPTY;
  private retry?: NodeJS.Timeout;
  private lastFailure?: string;
  private closed = false;

  constructor(
    private readonly views: SiteViews,
    private readonly services: WriterServices,
    private readonly events: WriterEvents,
  ) {
    this.syncPause = new SyncPause(views);
    this.journal = new JournalKeeper(views, this.syncPause);
  }

  get waiting(): number {
    return this.queue.length;
  }

  /** How long the views have been behind the log, or unable to reach it. */
  get lagMs(): number {
    return this.behindSince === undefined ? 0 : performance.now() - this.behindSince;
  }

  get idle(): boolean {
    return !this.running && !this.retry;
  }

  submit<T>(actor: Actor, work: (pending: PendingCommit) => Promise<T>): Promise<T> {
    this.services.hooks.requireOutsideHookOf(this.site);
    if (this.closed) throw new GalleyError('Unavailable', 'This node is shutting down. Try again.');
    // Callers who fill the queue must not be able to keep the scheduler out.
    if (this.queue.length >= this.services.settings.queueLimit && actor !== SYSTEM) {
      throw new GalleyError(
        'Unavailable',
        `Too many commands are waiting for the site "${this.site}". Try again shortly.`,
      );
    }
    return new Promise((resolve, reject) => {
      const decide = async (pending: PendingCommit) => {
        const result = await work(pending);
        return () => resolve(result);
      };
      this.queue.push({ actor, decide, reject });
      this.wake();
    });
  }

  /** Has the views follow the log, which another node may have extended up to that revision. */
  follow(revision: Revision = Infinity): void {
    this.known = Math.max(this.known, revision);
    if (this.isBehind && !this.closed) this.wake();
  }

  /** Answers every command that it has accepted. */
  async close(): Promise<void> {
    this.closed = true;
    await this.running;
    clearTimeout(this.retry);
    await this.journal.stop();
  }

  private get site(): string {
    return this.views.committed.id;
  }

  private get revision(): Revision {
    return this.views.checkpoint?.revision ?? EMPTY;
  }

  private get isBehind(): boolean {
    return this.known > this.revision;
  }

  private wake(): void {
    this.running ??= this.drain();
  }

  private async drain(): Promise<void> {
    clearTimeout(this.retry);
    this.retry = undefined;
    do {
      await this.gather();
      await writingSites.pass();
      await this.journal.emptying;
      const group: Job[] = [];
      const started = performance.now();
      if (this.isBehind) this.behindSince ??= started;
      try {
        await this.commitGroup(group);
        await this.journal.afterCommit();
        this.behindSince = this.isBehind ? started : undefined;
      } catch (error) {
        this.behindSince ??= started;
        this.fail(group, error);
        break;
      }
    } while (this.queue.length || (this.isBehind && !this.closed));
    this.running = undefined;
  }

  /** One append costs as much as deciding several commands. So the writer waits a few turns of the event loop while more arrive. */
  private async gather(): Promise<void> {
    for (let turn = 0, seen = -1; turn < GATHERING_TURNS && seen < this.queue.length; turn++) {
      seen = this.queue.length;
      await setImmediate();
    }
  }

  /** Those still waiting would each meet the same failure after the same delay, so they are told now. */
  private fail(group: Job[], error: unknown): void {
    this.known = Infinity;
    if (needsRebuild(error)) this.events.onUnusable(error);
    else if (String(error) !== this.lastFailure) {
      this.services.settings.logger.warn({ site: this.site, err: error }, 'The site cannot follow or extend its log');
    }
    this.lastFailure = String(error);
    for (const job of [...group, ...this.queue.splice(0)]) job.reject(asRefusal(error));
    if (!this.closed) this.retry = setTimeout(() => this.wake(), RETRY_MS).unref();
  }

  private async commitGroup(group: Job[]): Promise<void> {
    const started = performance.now();
    let lapMs = 0;
    const wins = async () => {
      const from = performance.now();
      const won = await this.race(group);
      lapMs = performance.now() - from;
      return won;
    };
    if ((await wins()) || (lapMs < QUICK_LAP_MS && (await wins()))) return;
    // A node that decides faster would always write first, so the others are asked to wait. One that was already
    // appending may still get in first, which is why this node then tries twice.
    while (!(await this.services.log.takeTurn(this.site, LEASE_MS + 4 * lapMs, async () => (await wins()) || wins()))) {
      if (performance.now() - started > RACE_MS)
        throw new LogUnavailable('Other nodes keep writing to this site first.');
    }
  }

  /** Decides and answers the group, unless another node extends the log first. */
  private async race(group: Job[]): Promise<boolean> {
    if (this.isBehind) await this.catchUp();
    if (!group.length && !this.queue.length) return true;
    try {
      const answers = await this.tryGroup(group);
      for (const answer of answers) answer();
      return true;
    } catch (error) {
      this.views.rollBack();
      if (!(error instanceof RevisionMismatch)) throw error;
      this.known = Infinity;
      return false;
    }
  }

  private async catchUp(): Promise<void> {
    this.known = EMPTY;
    await resume(this.services.log, this.views, this.events.onAdvance);
    this.lastFailure = undefined;
  }

  private async tryGroup(jobs: Job[]): Promise<(() => void)[]> {
    const { views, services } = this;
    this.events.onGroup();
    await beginWhenFree(views);
    const group = new Group(views, services.hooks, services.settings.clock);
    try {
      await group.decide(jobs, this.queue);
      const last = group.commits.at(-1);
      if (last) {
        await withPauses(views.refreshIndexes(), group.pause);
        if (group.isLong) await group.pause();
        const revision = await services.log.append(this.site, this.revision, group.commits);
        if (group.isLong) await group.pause();
        views.commit(checkpointOf({ commit: last, revision }));
        this.events.onAdvance();
      } else {
        views.rollBack();
        await this.confirmHead();
      }
      return group.answers;
    } finally {
      group.end();
    }
  }

  /** With nothing to append, the log cannot tell that the views were behind. A refusal made on them could be wrong, so this checks. */
  private async confirmHead(): Promise<void> {
    for await (const { revision } of this.services.log.read(this.site, this.revision)) {
      throw new RevisionMismatch(`The log of ${this.site} has reached ${revision}.`);
    }
  }
}
