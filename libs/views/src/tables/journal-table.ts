import type { CloudEvent, Id, ReleaseAnswer, Time } from '#contracts';
import type { Journal, Release } from '#domain';
import { inChunks, type Sql } from '../sql.js';

/** Where an event stands in the log. */
export interface Stamp {
  position: number;
  time: Time;
  actor: string;
  commit: string;
}

export interface Moment {
  position: number;
  time: Time;
}

/** What a repeat of an idempotent command is answered with. */
export interface StoredReceipt {
  fingerprint: string;
  result: unknown;
}

interface EventRow extends Stamp {
  id: string;
  type: string;
  subject: string | null;
  data: string;
}

const FORWARDS = { clause: 'position > ? ORDER BY position', sign: 1 };
const BACKWARDS = { clause: 'position < ? ORDER BY position DESC', sign: -1 };
type Direction = typeof FORWARDS;

/** An event may be large, so few are held at a time. */
const CHUNKS = [32];

/** The site's events as this node has applied them, so that reading them needs no store. */
export class JournalTable implements Journal {
  constructor(
    private readonly sql: Sql,
    private readonly site: Id,
  ) {}

  events(after: number, types?: readonly string[]): Iterable<CloudEvent> {
    return this.ofTypes(FORWARDS, after, types);
  }

  /** Those between two positions, newest first. */
  *eventsBack(before: number, after: number, types?: readonly string[]): Iterable<CloudEvent> {
    for (const event of this.ofTypes(BACKWARDS, before, types)) {
      if (event.position <= after) return;
      yield event;
    }
  }

  eventsOf(subject: Id, after: number, type?: string): Iterable<CloudEvent> {
    return type === undefined
      ? this.read(FORWARDS, 'subject = ? AND', after, subject)
      : this.read(FORWARDS, 'subject = ? AND +type = ? AND', after, subject, type);
  }

  stampAt(position: number): Stamp | undefined {
    return this.sql.one('SELECT position, time, actor, "commit" FROM events WHERE position = ?', position);
  }

  /** Live never showed part of a commit, so a position inside one stands for its end. */
  momentAt(position: number): Moment | undefined {
    return this.sql.one('SELECT position, time FROM commits WHERE position >= ? ORDER BY position LIMIT 1', position);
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

  addEvent(
    { id, type, subject, data }: { id: string; type: string; subject?: string; data: unknown },
    { position, commit, time, actor }: Stamp,
  ): void {
    this.sql.run(
      'INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
      position,
      type,
      subject ?? null,
      id,
      commit,
      time,
      actor,
      JSON.stringify(data),
    );
  }

  addCommit({ position, time }: Moment): void {
    this.sql.run('INSERT INTO commits VALUES (?, ?)', position, time);
  }

  addRelease(release: Release & ReleaseAnswer): void {
    this.sql.run('INSERT INTO releases VALUES (?, ?, ?)', release.position, release.release, JSON.stringify(release));
  }

  addReceipt(actor: string, key: string, { fingerprint, result }: StoredReceipt): void {
    this.sql.run('REPLACE INTO receipts VALUES (?, ?, ?)', actor, key, JSON.stringify({ fingerprint, result }));
  }

  private ofTypes(direction: Direction, from: number, types?: readonly string[]): Iterable<CloudEvent> {
    if (!types) return this.read(direction, '', from);
    return merged(
      [...new Set(types)].map((type) => this.read(direction, 'type = ? AND', from, type)),
      direction,
    );
  }

  private *read(
    direction: Direction,
    condition: string,
    from: number,
    ...parameters: string[]
  ): Generator<CloudEvent, void> {
    const rows = inChunks<EventRow>(
      (last, limit) =>
        this.sql.all(
          `SELECT * FROM events WHERE ${condition} ${direction.clause} LIMIT ${limit}`,
          ...parameters,
          last?.position ?? from,
        ),
      CHUNKS,
    );
    const source = `/v1/sites/${this.site}`;
    for (const { id, type, subject, time, position, commit, actor, data } of rows) {
      const event = {
        specversion: '1.0',
        id,
        source,
        type,
        ...(subject !== null && { subject }),
        time,
        position,
        commit,
        actor,
      };
      // A row's type and data were written together, from one typed event.
      yield { ...event, data: JSON.parse(data) as unknown } as CloudEvent;
    }
  }
}

function* merged(streams: Generator<CloudEvent, void>[], { sign }: Direction): Generator<CloudEvent, void> {
  const heads = streams.flatMap((stream) => {
    const { value } = stream.next();
    return value ? { stream, event: value } : [];
  });
  while (heads.length) {
    const first = heads.reduce((a, b) => (sign * a.event.position < sign * b.event.position ? a : b));
    yield first.event;
    const { value } = first.stream.next();
    if (value) first.event = value;
    else heads.splice(heads.indexOf(first), 1);
  }
}
