import { Subject, type Observable } from 'rxjs';
import { GalleyError, invalid, SITE_ID_PATTERN, type Id } from '#contracts';
import { LogDamaged, type EventLog, type Revision } from '#event-log';
import { deleteViews } from '#views';
import { StartupError, type DataFolder } from '../data-folder.js';
import { asRefusal, cannotOpenFile, needsRebuild } from './failures.js';
import { LostSites } from './lost-sites.js';
import { OpenSites } from './open-sites.js';
import { openViews } from './open-views.js';
import { Queues } from './queues.js';
import { Site } from './site.js';
import { Upkeep } from './upkeep.js';
import type { WriterServices } from './writer.js';

const noSuchSite = (id: Id) =>
  new GalleyError('NotFound', `There is no site "${id.slice(0, 130)}". A superuser creates one with CreateSite.`);

/** Opens sites as they are used, and closes those that have been idle longest. */
export class Sites {
  private readonly open = new OpenSites();
  /** The sites that are being opened or closed. Each waits for the one before it. */
  private readonly changing = new Queues<Id>();
  private readonly advances = new Subject<Site>();
  private readonly drops = new Subject<Id>();
  private readonly lost: LostSites;
  private closed = false;
  readonly upkeep: Upkeep;

  constructor(
    private readonly folder: DataFolder,
    private readonly services: WriterServices,
  ) {
    this.lost = new LostSites(services.log, folder, (id) => this.use(id, () => undefined));
    this.upkeep = new Upkeep(services.log, folder, (id, work) => this.whileClosed(id, work));
  }

  get log(): EventLog {
    return this.services.log;
  }

  /** Tells of a site when it opens, and whenever its views advance. */
  get advanced(): Observable<Site> {
    return this.advances;
  }

  /** Tells of a site whose views were closed, and may come back with another history or not at all. */
  get dropped(): Observable<Id> {
    return this.drops;
  }

  /** How far the system's clock has leapt forward while this node ran; 0 if it has not. */
  get clockLeapMs(): number {
    return this.services.settings.clockLeap();
  }

  get opened(): Iterable<Site> {
    return this.open.values();
  }

  /** Starts to follow what other nodes write. */
  async start(): Promise<void> {
    const { logger, store } = this.services.settings;
    const check = () => this.lost.check().catch((error: unknown) => this.reportLoss(error));
    await this.log.watch(
      (id, revision) => this.follow(id, revision),
      () => {
        for (const site of this.open.values()) site.writer.follow();
        this.lost.forget();
        void check();
      },
      (error) => logger.warn({ err: error }, "This node cannot hear of other nodes' writes"),
    );
    // A store may be down or be restored later. The embedded log will not change, so it is a reason not to start.
    if (store) return void check();
    await this.lost.check().catch((error: unknown) => {
      throw error instanceof LogDamaged ? new StartupError(error.message, { cause: error }) : error;
    });
  }

  /** Fails with `LogUnavailable`, whose message says why, unless this node can take commands. */
  async requireReady(): Promise<void> {
    await this.log.ping();
    await this.lost.check();
  }

  async list(): Promise<Id[]> {
    try {
      return await this.log.sites();
    } catch (error) {
      throw asRefusal(error);
    }
  }

  /** Holds the site open while the work runs. Work that submits to the site's writer must say that it `writes`. */
  async use<T>(id: Id, work: (site: Site) => T | Promise<T>, { create = false, writes = false } = {}): Promise<T> {
    if (writes) this.services.hooks.requireOutsideHookOf(id);
    let site = this.open.get(id);
    while (!site || this.open.get(id) !== site || (writes && site.isEndingCommands)) site = await this.load(id, create);
    site.users++;
    if (writes) site.commands++;
    this.open.markUsed(site);
    try {
      return await work(site);
    } catch (error) {
      if (needsRebuild(error)) this.discard(site, error);
      else if (!cannotOpenFile(error)) throw error;
      throw asRefusal(error);
    } finally {
      site.users--;
      if (writes) site.commands--;
      if (this.open.size > this.services.settings.openSites) this.closeIdle();
    }
  }

  /** See `Site.epoch`. A site that is not open has none, and neither has one whose views fail: a query will say why. */
  epochOf(id: Id): number | undefined {
    const site = this.open.get(id);
    if (site) this.open.markUsed(site);
    try {
      return site?.epoch;
    } catch {
      return undefined;
    }
  }

  /** As `use`, for work that changes nothing. If the site is closed under it, it runs again on the views that follow. */
  async read<T>(id: Id, work: (site: Site) => Promise<T>): Promise<T> {
    for (;;) {
      let used: Site | undefined;
      try {
        return await this.use(id, (site) => work((used = site)));
      } catch (error) {
        if (!used?.wasSwapped) throw error;
      }
    }
  }

  /**
   * Closes a site once its waiting commands are answered, and runs the work. New requests for it wait meanwhile. Reads
   * go on until those commands are done, since a command's hook may be waiting for one.
   */
  whileClosed<T>(id: Id, work: () => Promise<T>): Promise<T> {
    return this.changing
      .run(id, async () => {
        const site = this.open.get(id);
        await site?.endCommands();
        this.open.delete(id);
        await site?.closeForSwap();
        return work();
      })
      .finally(() => this.reopen(id));
  }

  /** Answers the commands that are waiting, then frees the store and the folder. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await this.changing.drained();
    const sites = [...this.open.values()];
    await Promise.all(sites.map((site) => site.close({ quickly: this.open.delete(site.id) === 'resting' })));
    this.advances.complete();
    await this.log.close();
    this.folder.release();
  }

  /** Opens a site that was written past this node's writer, by another node or an import, and has it catch up. */
  follow(id: Id, revision: Revision = Infinity): void {
    this.use(id, (site) => site.writer.follow(revision)).catch((error: unknown) => {
      const isDeleted = error instanceof GalleyError && error.code === 'NotFound';
      if (!this.closed && !isDeleted)
        this.services.settings.logger.warn({ site: id, err: error }, 'A site that another node wrote cannot be opened');
    });
  }

  private reopen(id: Id): void {
    this.follow(id);
    this.drops.next(id);
  }

  private reportLoss(error: unknown): void {
    if (error instanceof LogDamaged) this.services.settings.logger.error({ err: error }, 'The log has lost its sites');
  }

  private load(id: Id, create: boolean): Promise<Site> {
    if (typeof id !== 'string' || !SITE_ID_PATTERN.test(id)) {
      throw create
        ? invalid(
            'site',
            'must be up to 128 small letters, digits, dots, dashes and underscores, starting with a letter or digit',
          )
        : noSuchSite(id);
    }
    return this.changing.run(id, async () => {
      if (this.closed) throw new GalleyError('Unavailable', 'This node is shutting down. Try again.');
      return this.open.get(id) ?? (await this.openSite(id, create));
    });
  }

  private async openSite(id: Id, create: boolean): Promise<Site> {
    const { log, settings } = this.services;
    const opened = await openViews({ log, logger: settings.logger }, id, this.folder.viewsOf(id), create).catch(
      (error: unknown) => {
        throw asRefusal(error);
      },
    );
    if (!opened) throw noSuchSite(id);
    const site = new Site(id, opened.views, this.services, {
      onAdvance: (advanced) => this.advances.next(advanced),
      onUnusable: (unusable, error) => this.discard(unusable, error),
    });
    if (!opened.current) site.writer.follow();
    this.open.markUsed(site);
    this.advances.next(site);
    return site;
  }

  /** Throws away views that have turned out unusable, and opens the site anew. Requests wait for that. */
  private discard(site: Site, error: unknown): void {
    const { id } = site;
    if (this.open.get(id) !== site) return;
    const { logger } = this.services.settings;
    logger.warn({ site: id, err: error }, "A site's views cannot be used, and are rebuilt");
    this.open.delete(id);
    this.changing
      .run(id, () => site.close().finally(() => deleteViews(this.folder.viewsOf(id))))
      .then(
        () => this.reopen(id),
        (failure: unknown) => logger.error({ site: id, err: failure }, 'A site did not close'),
      );
  }

  private closeIdle(): void {
    for (const site of this.open.takeIdleBeyond(this.services.settings.openSites)) {
      this.changing
        .run(site.id, () => site.close({ quickly: true }))
        .catch((error: unknown) =>
          this.services.settings.logger.error({ site: site.id, err: error }, 'A site did not close'),
        );
    }
  }
}
