import type { Id } from '#contracts';
import type { References } from '#domain';
import { inChunks, type Sql } from '../sql.js';

/** Which items have ever referred to which. Like the table of unique values it only grows, and so serves every view. */
export class ReferenceTable implements References {
  constructor(private readonly sql: Sql) {}

  candidates(target: Id, afterId = ''): Iterable<Id> {
    return inChunks<Id>((last, limit) =>
      this.sql.all(
        `SELECT item FROM referrers WHERE target = ? AND item > ? ORDER BY item LIMIT ${limit}`,
        target,
        last ?? afterId,
      ),
    );
  }

  add(id: Id, target: Id): void {
    this.sql.insert('INSERT OR IGNORE INTO referrers VALUES (?, ?)', target, id);
  }
}
