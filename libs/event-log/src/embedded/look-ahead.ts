import { jsonAside, sizeOf } from './compressed-rows.js';
import { isLargeRow } from './large-commits.js';
import type { StoredRow } from './tables.js';

/** A larger commit is expanded only when its turn has come, so that memory never holds two of that size. */
const MOST_BYTES = 8 << 20;

/** Expands a reader's next large commit on the thread pool, while the reader works on the one before it. */
export class LookAhead {
  private next?: { body: Buffer; json: Promise<Buffer> };

  /** The JSON of the row. `following` is the row after it, if there is one yet. */
  jsonOf(row: StoredRow, following: StoredRow | undefined): Promise<Buffer> {
    // The log may have been rewritten meanwhile, so what was expanded early counts only if its bytes are still the row's.
    const json = typeof row.body !== 'string' && this.next?.body.equals(row.body) ? this.next.json : jsonAside(row);
    this.next =
      following && typeof following.body !== 'string' && isLargeRow(following) && sizeOf(following) <= MOST_BYTES
        ? { body: following.body, json: jsonAside(following) }
        : undefined;
    return json;
  }
}
