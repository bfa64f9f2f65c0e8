// A long commit is stored as the gzip of its JSON. Each stands alone, so damage to one spoils no other, and an erasure
// leaves nothing behind in a neighbour. The checksum is of the JSON, whichever way that is stored.
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGzip, gunzip, gunzipSync, gzip } from 'node:zlib';
import type { Row, StoredRow } from './tables.js';

/** A shorter commit, such as the save of a page of 1 KB, would gain little and be answered later. */
const LONG_CHARACTERS = 4096;

/** Higher levels take longer, and make text hardly any smaller. */
const LEVEL = 6;

// These two work on Node's thread pool, so requests are served meanwhile.
const [compress, expand] = [promisify(gzip), promisify(gunzip)];

/** The gzip of a large commit's pieces, which need not be joined first. It takes the quickest level, since a caller waits. */
export function compressed(pieces: AsyncIterable<Buffer>): Promise<Buffer> {
  // With room for a few pieces, the next can be made while one is compressed.
  const options = { level: 1, chunkSize: 256 << 10, writableHighWaterMark: 2 << 20 };
  return pipeline(pieces, createGzip(options), buffer);
}

/** The rows, with the long ones compressed. It takes one at a time, since each compression needs 256 KB of memory. */
export async function allAsStored(rows: StoredRow[]): Promise<StoredRow[]> {
  const stored: StoredRow[] = [];
  for (const row of rows) {
    const isLong = typeof row.body === 'string' && row.body.length >= LONG_CHARACTERS;
    stored.push(isLong ? { ...row, body: await compress(row.body, { level: LEVEL }) } : row);
  }
  return stored;
}

/** About how long the row's JSON is. The last four bytes of a gzip say that. */
export function sizeOf({ body }: StoredRow): number {
  return typeof body === 'string' || body.length < 4 ? body.length : body.readUInt32LE(body.length - 4);
}

/** Room for the whole result at once, which spares joining pieces. A damaged row may claim any size. */
const roomFor = (row: StoredRow) => ({ chunkSize: Math.min(sizeOf(row), 32 << 20) + 64 });

/** Bytes that are no gzip give an empty body, which every check of a row then refuses. */
export function expanded(row: StoredRow): Row {
  try {
    return { ...row, body: typeof row.body === 'string' ? row.body : gunzipSync(row.body, roomFor(row)).toString() };
  } catch {
    return { ...row, body: '' };
  }
}

/** The bytes of a large row's JSON, expanded on the thread pool. Bytes that are no gzip give an empty buffer. */
export async function jsonAside(row: StoredRow): Promise<Buffer> {
  return typeof row.body === 'string' ? Buffer.from(row.body) : expand(row.body, roomFor(row)).catch(() => Buffer.of());
}
