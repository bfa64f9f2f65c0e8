import { hash } from 'node:crypto';
import type { Id } from '#contracts';
import { keyInAnyLanguage, type UniqueValues } from '#domain';
import type { Sql } from '../sql.js';

const LONGEST_KEY = 80;

function keyOf(value: unknown): string | undefined {
  const key = keyInAnyLanguage(value);
  return key !== undefined && key.length > LONGEST_KEY ? hash('sha256', key, 'base64') : key;
}

/**
 * Which items have ever held a value in a unique field, and under which parents. It only grows, and its reader checks each
 * candidate in the view at hand, so this one index serves live, drafts, every workspace and the past. It does not say
 * which field held the value, so renaming a field leaves it as it is.
 */
export class UniqueValueTable implements UniqueValues {
  constructor(private readonly sql: Sql) {}

  candidates(value: unknown, parent?: Id | null): Id[] {
    const key = keyOf(value);
    if (key === undefined) return [];
    return parent === undefined
      ? this.sql.all('SELECT DISTINCT item FROM unique_values WHERE key = ? ORDER BY +item', key)
      : this.sql.all('SELECT item FROM unique_values WHERE key = ? AND parent = ? ORDER BY item', key, parent ?? '');
  }

  add(id: Id, value: unknown, parents: readonly string[]): void {
    const key = keyOf(value);
    if (key === undefined) return;
    for (const parent of parents)
      this.sql.insert('INSERT OR IGNORE INTO unique_values VALUES (?, ?, ?)', key, parent, id);
  }

  addParent(id: Id, parent: Id | null): void {
    this.sql.run(
      'INSERT OR IGNORE INTO unique_values SELECT key, ?, item FROM unique_values WHERE item = ?',
      parent ?? '',
      id,
    );
  }

  remove(id: Id): void {
    this.sql.run('DELETE FROM unique_values WHERE item = ?', id);
  }
}
