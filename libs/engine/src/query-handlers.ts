import { Inject } from '@nestjs/common';
import { QueryHandler } from '@nestjs/cqrs';
import {
  GalleyError,
  isQueryName,
  PagedQuery,
  parse,
  QUERIES,
  type Actor,
  type Id,
  type Page,
  type QueryAnswer,
  type QueryName,
  type Time,
} from '#contracts';
import { fireTimer, mayEnter, SYSTEM } from '#domain';
import { answer, cursorOf, mayReadAnything, mayUseSite, pageOf, type Reading } from '#views';
import { GalleyQuery, ListSites } from './messages.js';
import { isSiteOfToken, requireSiteOfToken } from './site-limit.js';
import type { Site } from './sites/site.js';
import { Sites } from './sites/sites.js';

/**
 * Lets the scheduler's own rules run up to that time, reads, and takes it all back. So a future read fails and merges
 * exactly as the real thing will. Hooks are not asked.
 */
function readAhead<T>(site: Site, today: Reading, until: Time, read: (reading: Reading) => T): Promise<T> {
  return site.writer.submit(
    today.actor,
    (pending) =>
      pending.rehearse(async () => {
        const { timers } = pending.site;
        for (let timer = timers.next(); timer && timer.due <= until; timer = timers.next()) {
          const decision = pending.imagine(SYSTEM, timer.due);
          if (timer.kind === 'release' && !mayEnter(today, timer.workspace))
            decision.emit('WorkspaceScheduled', { workspace: timer.workspace, at: null });
          else await fireTimer(decision, timer);
        }
        return read({ ...today, future: pending.site });
      }),
    { looksOnly: true },
  );
}

@QueryHandler(GalleyQuery)
export class GalleyQueryHandler {
  constructor(@Inject(Sites) private readonly sites: Sites) {}

  async execute<N extends QueryName>({
    name,
    request: { site: id, actor, data },
  }: GalleyQuery<N>): Promise<QueryAnswer<N>> {
    if (!isQueryName(name)) throw new GalleyError('NotFound', `There is no query "${String(name)}".`);
    requireSiteOfToken(actor, id);
    const params = parse(QUERIES[name], data);
    return this.sites.use(id, async (site) => {
      if (params.minPosition !== undefined) await site.reach(params.minPosition);
      const reading = { site: site.tables, actor, now: site.now() };
      const future = 'at' in params && typeof params.at === 'string' && params.at > reading.now ? params.at : undefined;
      const due = future && site.tables.timers.next()?.due;
      // Looking ahead takes the writer's time, which those who would be shown nothing must not be able to spend.
      if (!due || due > future || !mayReadAnything(reading)) return answer(name, reading, params);
      return readAhead(site, reading, future, (ahead) => answer(name, ahead, params));
    });
  }
}

@QueryHandler(ListSites)
export class ListSitesHandler {
  constructor(@Inject(Sites) private readonly sites: Sites) {}

  async execute({ actor, paging }: ListSites): Promise<Page<{ id: Id }>> {
    const query = parse(PagedQuery, paging);
    const [after] = cursorOf(query, '');
    const usable: Id[] = [];
    for (const id of (await this.sites.list()).sort()) {
      if (id > after && (await this.mayUse(actor, id))) usable.push(id);
      if (usable.length > (query.limit ?? 100)) break;
    }
    return pageOf(
      query,
      usable,
      (id) => [id],
      (id) => ({ id }),
    );
  }

  private async mayUse(actor: Actor, id: Id): Promise<boolean> {
    if (!isSiteOfToken(actor, id)) return false;
    return actor.superuser === true || this.sites.use(id, ({ tables }) => mayUseSite({ site: tables, actor }));
  }
}
