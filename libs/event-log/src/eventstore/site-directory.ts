import { ANY, jsonEvent, StreamDeletedError } from '@eventstore/db-client';
import { EMPTY, LogUnavailable, type Revision } from '../event-log.js';
import type { SiteReader } from './site-reader.js';
import { SITES_STREAM, type Streams } from './streams.js';

const READS_AT_ONCE = 16;

/** The list of sites. EventStoreDB cannot list its streams, short of a read of everything or a projection. */
export class SiteDirectory {
  constructor(
    private readonly streams: Streams,
    private readonly reader: SiteReader,
  ) {}

  /** Goes before a site's first commit, so the list may name a site that never came to be, but misses none. */
  async add(site: string): Promise<void> {
    await this.streams.append(SITES_STREAM, ANY, [jsonEvent({ type: 'galley.SiteNamed', data: { site } })]);
  }

  /** The sites that have a commit, in order of name, each with the revision of its last. */
  async heads(): Promise<[site: string, revision: Revision][]> {
    const names = new Set<string>();
    for await (const { data } of this.streams.from(SITES_STREAM, 0)) {
      if (typeof data === 'object' && 'site' in data && typeof data.site === 'string') names.add(data.site);
    }
    const waiting = [...names].sort();
    const heads: [string, Revision][] = [];
    while (waiting.length > 0) {
      heads.push(...(await Promise.all(waiting.splice(0, READS_AT_ONCE).map((site) => this.headOf(site)))));
    }
    return heads.filter(([, revision]) => revision !== EMPTY);
  }

  private async headOf(site: string): Promise<[string, Revision]> {
    try {
      return [site, (await this.reader.head(site)).complete];
    } catch (error) {
      if (error instanceof LogUnavailable && error.cause instanceof StreamDeletedError) return [site, EMPTY];
      throw error;
    }
  }
}
