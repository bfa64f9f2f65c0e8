import type { CloudEvent, Id, ReleaseAnswer, Time } from '#contracts';
import type { Journal, Release } from '#domain';
import { inChunks, type Sql } from '../sql.js';
import { EventTable, type Stamp } from './event-table.js';
import type { LongValueTable } from './long-value-table.js';

/** A clock that is further behind, such as one that has lost its battery, must not backdate the site's whole history. */
const MOST_BACKDATED_MS = 365 * 86_400_000;

export interface Moment {
  position: number;
  time: Time;
}

/** What a repeat of an idempotent command is answered with. */
export interface StoredReceipt {
  fingerprint: string;
  result: unknown;
}

/** What has happened to the site: its events, and the commits, releases and receipts among them. */
export class JournalTable implements Journal {
  readonly eventTable: EventTable;
  /** The time of the last commit, if that was added here and nothing has changed it since. */
  private lastAdded?: Time;

  constructor(
    private readonly sql: Sql,
    site: Id,
    longValues: LongValueTable,
  ) {
    this.eventTable = new EventTable(sql, site, longValues);
  }

  events(after: number, types?: readonly string[]): Iterable<CloudEvent> {
    return this.eventTable.after(after, types);
  }

  /** Those between two positions, newest first. */
  eventsBack(before: number, after: number, types?: readonly string[]): Iterable<CloudEvent> {
    return this.eventTable.before(before, after, types);
  }

  eventsOf(subject: Id, after: number, type?: string): Iterable<CloudEvent> {
    return this.eventTable.about(subject, after, type);
  }

  stampAt(position: number): Stamp | undefined {
    return this.eventTable.stampAt(position);
  }

  /** Live never showed part of a commit, so a position inside one stands for its end. */
  momentAt(position: number): Moment | undefined {
    return this.sql.one('SELECT position, time FROM commits WHERE position >= ? ORDER BY position LIMIT 1', position);
  }

  /** The end of the commit before the one that ends at this position; 0 if there is none. */
  commitBefore(position: number): number {
    return this.sql.one('SELECT max(position) FROM commits WHERE position < ?', position) ?? 0;
  }

  positionAt(time: Time): number {
    return (
      this.sql.one('SELECT position FROM commits WHERE time <= ? ORDER BY time DESC, position DESC LIMIT 1', time) ?? 0
    );
  }

  release(name: Id): Release | undefined {
    return this.sql.record('SELECT body FROM releases WHERE name = ?', name);
  }

  releasesBefore(position = Number.MAX_SAFE_INTEGER): Iterable<Release & ReleaseAnswer> {
    return inChunks<Release & ReleaseAnswer>((last, limit) =>
      this.sql.records(
        `SELECT body FROM releases WHERE position < ? ORDER BY position DESC LIMIT ${limit}`,
        last?.position ?? position,
      ),
    );
  }

  receipt(actor: string, key: string): StoredReceipt | undefined {
    return this.sql.record('SELECT body FROM receipts WHERE actor = ? AND key = ?', actor, key);
  }

  addCommit({ position, time }: Moment): void {
    this.sql.insert('INSERT INTO commits VALUES (?, ?)', position, time);
    this.lastAdded = time;
  }

  /**
   * A commit cannot have been made after the one that follows it. So if a new commit has that time, those that claim a
   * later one are taken to be from that time too. Gives the position that the first of them follows, if there are any.
   */
  backdateTo(time: Time): number | undefined {
    const latest = this.lastAdded ?? this.sql.one<Time>('SELECT time FROM commits ORDER BY position DESC LIMIT 1');
    if (latest === undefined || latest <= time) return undefined;
    this.forget();
    const sound = this.positionAt(time);
    const limit = new Date(Date.parse(time) + MOST_BACKDATED_MS).toISOString();
    this.sql.run('UPDATE commits SET time = ? WHERE time > ? AND time <= ?', time, time, limit);
    return sound;
  }

  forget(): void {
    this.lastAdded = undefined;
  }

  addRelease(release: Release & ReleaseAnswer): void {
    this.sql.run('INSERT INTO releases VALUES (?, ?, ?)', release.position, release.release, JSON.stringify(release));
  }

  addReceipt(actor: string, key: string, { fingerprint, result }: StoredReceipt): void {
    this.sql.run('REPLACE INTO receipts VALUES (?, ?, ?)', actor, key, JSON.stringify({ fingerprint, result }));
  }
}
