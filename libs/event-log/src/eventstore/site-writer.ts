import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  MaxAppendSizeExceededError,
  WrongExpectedVersionError,
  type EventData,
  type JSONType,
} from '@eventstore/db-client';
import { LogUnavailable, RevisionMismatch, type Commit, type Revision } from '../event-log.js';
import { openingRecord, toRecords, type LogRecord, type WriteMark } from './framing.js';
import type { SiteReader } from './site-reader.js';
import { SITE_PREFIX, type Streams } from './streams.js';
import type { Timing } from './timing.js';

/** The server's default `MaxAppendSize` up to version 25.0. A lower one is learned from its first refusal. */
const APPEND_BYTES = 1 << 20;
const POLL_MS = 20;

/** Writes commits to a site's stream, in one append where they fit and otherwise in several that count as one. */
export class SiteWriter {
  private limit = APPEND_BYTES;
  /** By site, the write that this process gave up last. There is no need to wait for the rest of it. */
  private readonly abandoned = new Map<string, string>();

  constructor(
    private readonly streams: Streams,
    private readonly reader: SiteReader,
    private readonly timing: Timing,
  ) {}

  async append(site: string, expected: Revision, commits: Iterable<Commit>): Promise<Revision> {
    for (;;) {
      const limit = this.limit;
      try {
        const { count, fitting } = measure(toRecords(commits, limit), limit);
        if (!fitting) return await this.appendInParts(site, expected, toRecords(commits, limit), count, limit);
        if (count > 0) return await this.appendWhole(site, expected, fitting);
        await this.findEnd(site, expected);
        return expected;
      } catch (error) {
        if (!(error instanceof MaxAppendSizeExceededError)) throw error;
        if (!(error.maxAppendSize < limit)) {
          throw new LogUnavailable(
            `EventStoreDB takes only ${error.maxAppendSize} bytes at once: raise MaxAppendSize.`,
          );
        }
        this.limit = error.maxAppendSize;
      }
    }
  }

  private async appendWhole(site: string, expected: Revision, records: LogRecord[]): Promise<Revision> {
    const events = records.map((record) => toEvent(record));
    const revision = await this.send(site, expected, events);
    if (revision !== undefined) return revision;
    // What is in the way may be no commit, but only the remains of a write that never ended.
    return (await this.send(site, await this.findEnd(site, expected), events)) ?? overtaken(site);
  }

  private async appendInParts(
    site: string,
    expected: Revision,
    records: Iterable<LogRecord>,
    count: number,
    limit: number,
  ): Promise<Revision> {
    const id = randomUUID();
    let revision = await this.findEnd(site, expected);
    try {
      for (const part of inParts(records, { id, left: count, after: expected }, limit)) {
        revision = (await this.send(site, revision, part)) ?? overtaken(site);
      }
      return revision;
    } catch (error) {
      this.abandoned.set(site, id);
      throw error;
    }
  }

  /** Resolves with nothing if the stream is not at `revision`, and then none of the events is stored. */
  private async send(site: string, revision: Revision, events: EventData[]): Promise<Revision | undefined> {
    try {
      return await this.streams.append(SITE_PREFIX + site, revision, events);
    } catch (error) {
      if (error instanceof WrongExpectedVersionError) return undefined;
      throw error;
    }
  }

  /** The revision to append at, provided that no commit follows `expected`. Waits for a write that is under way. */
  private async findEnd(site: string, expected: Revision): Promise<Revision> {
    const startedAt = performance.now();
    let seen = { last: NaN, at: startedAt };
    for (;;) {
      // The time is taken before the read, so that a pause of this process is not held against the other writer.
      const now = performance.now();
      const { last, complete, unfinished } = await this.reader.head(site);
      if (complete !== expected) throw new RevisionMismatch(`The log of ${site} is at ${complete}, not ${expected}.`);
      if (unfinished === undefined || unfinished === this.abandoned.get(site)) return last;
      if (last !== seen.last) {
        if (now - startedAt > this.timing.outage) overtaken(site);
        seen = { last, at: performance.now() };
      } else if (now - seen.at >= this.timing.stalledWrite) return last;
      await sleep(POLL_MS);
    }
  }
}

function overtaken(site: string): never {
  throw new RevisionMismatch(`Another writer is appending to the log of ${site}.`);
}

/** Counts the records, and keeps them only if they fit one append. */
function measure(records: Iterable<LogRecord>, limit: number): { count: number; fitting?: LogRecord[] } {
  const fitting: LogRecord[] = [];
  let count = 0;
  let size = 0;
  for (const record of records) {
    count++;
    size += record.size;
    if (size <= limit) fitting.push(record);
  }
  return size <= limit ? { count, fitting } : { count };
}

/** The opening record goes alone: it is quick to send, and from then on the other writers wait. */
function* inParts(records: Iterable<LogRecord>, opening: WriteMark, limit: number): Iterable<EventData[]> {
  let { left } = opening;
  let part: EventData[] = [];
  let size = 0;
  for (const record of records) {
    if (left === opening.left) yield [toEvent(openingRecord(record), opening)];
    if (--left < 0) break;
    if (size + record.size > limit && part.length > 0) {
      yield part;
      part = [];
      size = 0;
    }
    part.push(toEvent(record, { ...opening, left }));
    size += record.size;
  }
  if (left !== 0) throw new Error('The commits changed while they were being appended.');
  yield part;
}

function toEvent({ id, type, data, frame }: LogRecord, write?: WriteMark): EventData {
  const metadata = { ...frame, write };
  return data instanceof Uint8Array
    ? { id, type, contentType: 'application/octet-stream', data, metadata }
    : { id, type, contentType: 'application/json', data: data as JSONType, metadata };
}
