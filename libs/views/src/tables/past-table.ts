import type { Id, Language, Place } from '#contracts';
import type { Past, Publication } from '#domain';
import { inChunks, type Sql } from '../sql.js';

/**
 * The history of live. Each row says from which position on an item stood at a place, showed a version, or had one
 * scheduled. So a read of the past looks up one row, and replays no events.
 */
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

  lastTakedown(id: Id, language: Language): { position: number; publication: Publication } | undefined {
    const last = this.sql.one<{ since: number; body: string }>(
      'SELECT since, body FROM publications WHERE item = ? AND language = ? AND body IS NOT NULL ORDER BY since DESC LIMIT 1',
      id,
      language,
    );
    const position =
      last &&
      this.sql.one<number>(
        'SELECT min(since) FROM publications WHERE item = ? AND language = ? AND since > ?',
        id,
        language,
        last.since,
      );
    return last && position !== undefined ? { position, publication: JSON.parse(last.body) as Publication } : undefined;
  }

  lastChangeAt(id: Id, language: Language, position: number): number {
    const place = this.sql.one<{ since: number; until: number | null }>(
      'SELECT since, until FROM places WHERE item = ? AND since <= ? ORDER BY since DESC LIMIT 1',
      id,
      position,
    );
    const placed = place?.until && place.until <= position ? place.until : place?.since;
    const query = 'SELECT max(since) FROM publications WHERE item = ? AND language = ? AND since <= ?';
    return Math.max(placed ?? 0, this.sql.one<number>(query, id, language, position) ?? 0);
  }

  isScheduledAt(id: Id, position: number): boolean {
    const query = 'SELECT 1 FROM schedules WHERE item = ? AND since <= ? AND (until IS NULL OR until > ?)';
    return this.sql.one(query, id, position, position) !== undefined;
  }

  beginSchedule(id: Id, version: number, position: number): void {
    this.sql.run('INSERT INTO schedules VALUES (?, ?, ?, NULL)', id, version, position);
  }

  endSchedule(id: Id, version: number, position: number): void {
    this.sql.run(
      'UPDATE schedules SET until = ? WHERE item = ? AND version = ? AND until IS NULL',
      position,
      id,
      version,
    );
  }

  enterPlace(id: Id, { parent, order }: Place, position: number): void {
    this.sql.insert('INSERT INTO places VALUES (?, ?, NULL, ?, ?)', id, position, parent ?? '', order);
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
    this.sql.insert(
      'INSERT INTO publications VALUES (?, ?, ?, ?)',
      id,
      language,
      position,
      publication ? JSON.stringify(publication) : null,
    );
  }
}
