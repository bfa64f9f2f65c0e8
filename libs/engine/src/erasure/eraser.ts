import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { GalleyError, type Id } from '#contracts';
import { EMPTY } from '#event-log';
import { GALLEY_SETTINGS, type Settings } from '../options.js';
import { buildViews } from '../sites/build-views.js';
import type { Site } from '../sites/site.js';
import { Sites } from '../sites/sites.js';
import { scrubOfLog } from './scrub-of-log.js';
import { SiteDeleter } from './site-deleter.js';

/** Erasures often come several at a time, and those that wait together share one rewrite of the log. */
const GATHER_MS = 100;
const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 60_000;
/** On a shared store, the node that took `DeleteSite` finishes it. Another steps in only if that one seems to have died. */
const OTHER_NODE_MS = 10_000;

const hasWaiting = ({ tables: { erasures } }: Site) => erasures.isAnyWaiting();

/**
 * Removes from the disk what erasures have hidden. It rewrites the site's log, and then replaces the views by ones built
 * from that log, so that no index, journal or free page has ever held what was erased. It keeps no state of its own:
 * until the last step the views say that there is work, so after a crash it simply starts again. Every node does the same.
 */
@Injectable()
export class Eraser {
  private readonly wanted = new Set<Id>();
  private readonly tasks = new Set<Promise<void>>();
  /** One site at a time, which bounds the memory and the disk that it takes. */
  private turn: Promise<unknown> = Promise.resolve();
  private readonly stopping = new AbortController();

  constructor(
    @Inject(Sites) private readonly sites: Sites,
    @Inject(SiteDeleter) private readonly deleter: SiteDeleter,
    @Inject(GALLEY_SETTINGS) private readonly settings: Settings,
  ) {}

  start(): void {
    this.sites.advanced.subscribe((site) => this.notice(site));
    for (const site of this.sites.opened) this.notice(site);
    // The scheduler opens every site at the start. Without it, an erasure that a crash broke off would wait for a request.
    if (!this.settings.scheduler) this.track(this.openEverySite());
  }

  /** Resolves once the work has ended. Closing the log breaks off a rewrite, so do that before you wait. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.tasks);
  }

  private get isStopped(): boolean {
    return this.stopping.signal.aborted;
  }

  private notice(site: Site): void {
    const { id } = site;
    if (this.isStopped || this.wanted.has(id) || !hasWaiting(site)) return;
    this.wanted.add(id);
    this.track(this.keepTrying(id));
  }

  private track(task: Promise<void>): void {
    this.tasks.add(task);
    void task.finally(() => this.tasks.delete(task));
  }

  private async keepTrying(id: Id): Promise<void> {
    for (let failures = 0; !this.isStopped;) {
      await this.pause(failures ? Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LAST_RETRY_MS) : GATHER_MS);
      try {
        if (!(await this.finishWaiting(id))) return;
        failures = 0;
      } catch (error) {
        if (error instanceof GalleyError && error.code === 'NotFound') break;
        this.report(id, error);
        failures++;
      }
    }
    this.wanted.delete(id);
  }

  /** Gives false if nothing waits any more. */
  private async finishWaiting(id: Id): Promise<boolean> {
    const work = await this.sites.use(id, (site) => {
      if (hasWaiting(site)) return site.tables.erasures.endSite() ? 'deletion' : 'removal';
      // In the same step as the look, so that no erasure can come between the two unnoticed.
      this.wanted.delete(id);
      return undefined;
    });
    if (work === 'deletion') {
      if (this.settings.store) await this.pause(OTHER_NODE_MS);
      this.stopping.signal.throwIfAborted();
      await this.deleter.finish(id);
    }
    if (work === 'removal') {
      const removal = this.turn.then(() => this.sites.upkeep.exclusively(id, () => this.remove(id)));
      this.turn = removal.catch(() => undefined);
      await removal;
    }
    return work !== undefined;
  }

  /** The log is rewritten even if it looks done already, since only that finishes a rewrite that was broken off. */
  private async remove(id: Id): Promise<void> {
    const { log, upkeep } = this.sites;
    const unlessStopped = () => this.stopping.signal.throwIfAborted();
    unlessStopped();
    const through = await log.head(id);
    // The site may have been deleted while this waited for its turn.
    if (through === EMPTY) return;
    await log.rewrite(id, through, await scrubOfLog(log, id, through));
    await buildViews(log, id, upkeep.folder.viewsOf(id), unlessStopped, async (swap) => {
      unlessStopped();
      await this.sites.whileClosed(id, swap);
    });
  }

  private async openEverySite(): Promise<void> {
    let ids: Id[] | undefined;
    while (!ids && !this.isStopped) ids = await this.sites.list().catch(() => this.pause(FIRST_RETRY_MS));
    for (const id of ids ?? []) {
      await setImmediate();
      // Whoever asks for a site that cannot be opened is told why.
      if (!this.isStopped) await this.sites.use(id, () => undefined).catch(() => undefined);
    }
  }

  private pause(ms: number): Promise<undefined> {
    return sleep(ms, undefined, { signal: this.stopping.signal, ref: false }).catch(() => undefined);
  }

  private report(site: Id, err: unknown): void {
    if (!this.isStopped)
      this.settings.logger.warn({ site, err }, 'What was erased is hidden, but cannot be removed yet; trying again');
  }
}
