import type { Id, Language, Place } from '#contracts';
import type { Past, Publication } from '#domain';
import { inChunks, type Sql } from '../sql.js';

/** The stretch of positions over which each item held each place and each publication. One index probe finds any. */
export class PastTable implements Past {
  constructor(private readonly sql: Sql) {}

  placeAt(id: Id, position: number): Place | undefined {
    const row = this.sql.one<{ parent: string; sort: string; until: number | null }>(
      'SELECT parent, sort, until FROM places WHERE item = ? AND since <= ? ORDER BY since DESC LIMIT 1',
      id,
      position,
    );
    return row && (row.until === null || position < row.until)
      ? { parent: row.parent || null, order: row.sort }
      : undefined;
  }

  childrenAt(parent: Id | null, position: number, afterOrder = ''): Iterable<{ id: Id; order: string }> {
    return inChunks<{ id: Id; order: string }>((last, limit) =>
      this.sql.all(
        `SELECT item AS id, sort AS "order" FROM places
         WHERE parent = ? AND sort > ? AND since <= ? AND (until IS NULL OR until > ?) ORDER BY sort LIMIT ${limit}`,
        parent ?? '',
        last?.order ?? afterOrder,
        position,
        position,
      ),
    );
  }

  publicationAt(id: Id, language: Language, position: number): Publication | undefined {
    return this.sql.record(
      'SELECT body FROM publications WHERE item = ? AND language = ? AND since <= ? ORDER BY since DESC LIMIT 1',
      id,
      language,
      position,
    );
  }

  enterPlace(id: Id, { parent, order }: Place, position: number): void {
    this.sql.run('INSERT INTO places VALUES (?, ?, NULL, ?, ?)', id, position, parent ?? '', order);
  }

  leavePlace(id: Id, position: number): void {
    this.sql.run(
      'UPDATE places SET until = ? WHERE item = ? AND since = (SELECT max(since) FROM places WHERE item = ?)',
      position,
      id,
      id,
    );
  }

  publish(id: Id, language: Language, publication: Publication | undefined, position: number): void {
    this.sql.run(
      'INSERT INTO publications VALUES (?, ?, ?, ?)',
      id,
      language,
      position,
      publication ? JSON.stringify(publication) : null,
    );
  }
}
