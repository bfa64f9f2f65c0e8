import { hash } from 'node:crypto';
import type { Id } from '#contracts';
import type { UniqueValues } from '#domain';
import type { Sql } from '../sql.js';

const LONGEST_KEY = 80;

const shortened = (key: string) => (key.length > LONGEST_KEY ? hash('sha256', key, 'base64') : key);

/**
 * Which items have ever held a unique value, under which parents. It only grows, and its reader checks each candidate
 * in the view at hand, so this one index serves live, drafts, every workspace and the past.
 */
export class UniqueValueTable implements UniqueValues {
  constructor(private readonly sql: Sql) {}

  candidates(field: string, key: string, parent?: Id | null): Id[] {
    return parent === undefined
      ? this.sql.all(
          'SELECT DISTINCT item FROM unique_values WHERE field = ? AND key = ? ORDER BY +item',
          field,
          shortened(key),
        )
      : this.sql.all(
          'SELECT item FROM unique_values WHERE field = ? AND key = ? AND parent = ? ORDER BY item',
          field,
          shortened(key),
          parent ?? '',
        );
  }

  add(id: Id, field: string, key: string, parents: readonly string[]): void {
    for (const parent of parents)
      this.sql.run('INSERT OR IGNORE INTO unique_values VALUES (?, ?, ?, ?)', field, shortened(key), parent, id);
  }

  addParent(id: Id, parent: Id | null): void {
    this.sql.run(
      'INSERT OR IGNORE INTO unique_values SELECT field, key, ?, item FROM unique_values WHERE item = ?',
      parent ?? '',
      id,
    );
  }

  remove(id: Id): void {
    this.sql.run('DELETE FROM unique_values WHERE item = ?', id);
  }
}
