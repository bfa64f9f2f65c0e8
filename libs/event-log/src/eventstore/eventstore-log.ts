import type { RecordedEvent } from '@eventstore/db-client';
import { EMPTY, type Commit, type EventLog, type LoggedCommit, type Revision } from '../event-log.js';
import { parseAddress } from './connection-string.js';
import { Connection } from './connection.js';
import { Follower, type Audience } from './follower.js';
import { endsWrite, frameOf } from './framing.js';
import { SiteDirectory } from './site-directory.js';
import { SiteReader } from './site-reader.js';
import { SiteWriter } from './site-writer.js';
import { SITE_PREFIX, Streams, TURNS_STREAM } from './streams.js';
import { DEFAULT_TIMING, type Timing } from './timing.js';
import { Turns } from './turns.js';

interface Watcher {
  listener: (site: string, revision: Revision) => void;
  onReconnect?: () => void;
}

/** The log in EventStoreDB, shared by any number of processes. `docs/eventstoredb.md` describes what is stored. */
export class EventStoreLog implements EventLog {
  private readonly connection: Connection;
  private readonly streams: Streams;
  private readonly reader: SiteReader;
  private readonly writer: SiteWriter;
  private readonly directory: SiteDirectory;
  private readonly turns: Turns;
  private readonly follower: Follower;
  private readonly watchers: Watcher[] = [];
  /** By site, the revision that the watchers were last told. */
  private readonly told = new Map<string, Revision>();
  private readonly running = new Set<Promise<unknown>>();

  constructor(connectionString: string, overrides: Partial<Timing> = {}) {
    const timing = { ...DEFAULT_TIMING, ...overrides };
    this.connection = new Connection(parseAddress(connectionString), timing);
    this.streams = new Streams(this.connection);
    this.reader = new SiteReader(this.streams);
    this.writer = new SiteWriter(this.streams, this.reader, timing);
    this.directory = new SiteDirectory(this.streams, this.reader);
    this.turns = new Turns(this.streams);
    const audience: Audience = {
      hear: (event) => this.hear(event),
      recover: () => this.tellHeads(),
      reconnected: () => this.watchers.forEach(({ onReconnect }) => onReconnect?.()),
    };
    this.follower = new Follower(this.streams, audience, timing);
  }

  append(site: string, expected: Revision, commits: Iterable<Commit>): Promise<Revision> {
    return this.track(async () => {
      if (expected === EMPTY) await this.directory.add(site);
      await this.turns.pending(site);
      return this.writer.append(site, expected, commits);
    });
  }

  takeTurn<T>(site: string, leaseMs: number, work: () => Promise<T>): Promise<T> {
    return this.track(() => this.turns.take(site, leaseMs, work));
  }

  read(site: string, after: Revision): AsyncIterable<LoggedCommit> {
    return this.reader.read(site, after);
  }

  commitAt(site: string, revision: Revision): Promise<string | undefined> {
    return this.track(() => this.reader.commitAt(site, revision));
  }

  sites(): Promise<string[]> {
    return this.track(async () => (await this.directory.heads()).map(([site]) => site));
  }

  watch(listener: Watcher['listener'], onReconnect?: () => void): Promise<void> {
    this.watchers.push({ listener, onReconnect });
    return this.follower.start();
  }

  /** Reads `$all`, so that credentials too weak for the subscription show here too. */
  async ping(): Promise<void> {
    await this.track(() => this.streams.end(0));
  }

  async close(): Promise<void> {
    this.watchers.length = 0;
    this.follower.stop();
    this.turns.endAll();
    while (this.running.size > 0) await Promise.allSettled(this.running);
    this.connection.close();
  }

  private hear(event: RecordedEvent): void {
    if (event.streamId === TURNS_STREAM) this.turns.hear(event);
    const frame = event.streamId.startsWith(SITE_PREFIX) ? frameOf(event) : undefined;
    if (frame && endsWrite(frame)) this.tell(event.streamId.slice(SITE_PREFIX.length), Number(event.revision));
  }

  private async tellHeads(): Promise<void> {
    for (const [site, revision] of await this.directory.heads()) this.tell(site, revision);
  }

  private tell(site: string, revision: Revision): void {
    if (this.told.get(site) === revision) return;
    this.told.set(site, revision);
    for (const { listener } of this.watchers) listener(site, revision);
  }

  private track<T>(call: () => Promise<T>): Promise<T> {
    const result = call().finally(() => this.running.delete(result));
    this.running.add(result);
    return result;
  }
}
