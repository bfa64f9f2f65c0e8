import { createHash, hash, subtle } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Commit, Revision } from '../event-log.js';
import { jsonOfCommit } from './commit-json.js';
import type { Row } from './tables.js';

type RowKey = Pick<Row, 'site' | 'revision' | 'id'>;

// A checksum is the first digits of the SHA-256 of this prefix and the row's JSON.
const checksumPrefix = ({ site, revision, id }: RowKey) => `${site} ${revision} ${id} `;
const CHECKSUM_DIGITS = 16;

/** The checksum of a row whose body is given a piece at a time. */
export class Checksum {
  private readonly hash = createHash('sha256');

  constructor(key: RowKey) {
    this.add(checksumPrefix(key));
  }

  add(text: string | Buffer): this {
    this.hash.update(text);
    return this;
  }

  end(): string {
    return this.hash.digest('hex').slice(0, CHECKSUM_DIGITS);
  }
}

const digitsOf = (text: string) => hash('sha256', text).slice(0, CHECKSUM_DIGITS);

/** The same in one step, which is quicker. */
export const checksumOf = (row: Omit<Row, 'checksum'>): string => digitsOf(checksumPrefix(row) + row.body);

/** The thread pool is given a copy of what it hashes. A larger body is hashed here instead, to keep memory small. */
const MOST_BYTES_COPIED = 8 << 20;
const BYTES_BETWEEN_PAUSES = 512 << 10;

/** The checksum of a large row with this JSON. The thread that answers requests is free to do other work meanwhile. */
export async function checksumAside(key: RowKey, json: Buffer): Promise<string> {
  if (json.length <= MOST_BYTES_COPIED) {
    const digest = await subtle.digest('SHA-256', Buffer.concat([Buffer.from(checksumPrefix(key)), json]));
    return Buffer.from(digest).toString('hex').slice(0, CHECKSUM_DIGITS);
  }
  const checksum = new Checksum(key);
  for (let start = 0; start < json.length; start += BYTES_BETWEEN_PAUSES) {
    checksum.add(json.subarray(start, start + BYTES_BETWEEN_PAUSES));
    await setImmediate();
  }
  return checksum.end();
}

export function rowOf(site: string, revision: Revision, commit: Commit): Row {
  const { id } = commit;
  const prefix = checksumPrefix({ site, revision, id });
  // The body is cut from the text that is hashed, so that V8 joins its pieces only once.
  const text = prefix + jsonOfCommit(commit);
  return { site, revision, id, checksum: digitsOf(text), body: text.slice(prefix.length) };
}
