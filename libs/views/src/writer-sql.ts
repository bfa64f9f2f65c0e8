import type Database from 'better-sqlite3';
import { Sql, type Parameter } from './sql.js';

const ROWS_A_STATEMENT = 32;

/** Once the rows of one insert hold this much text, they wait no longer. That keeps their memory small. */
const MOST_CHARACTERS = 256 << 10;

/** An insert of one row, and the same for many. */
interface Insert {
  table: string;
  one: string;
  many: string;
}

interface Waiting {
  insert: Insert;
  /** The values of all its rows, one row after the other. */
  values: Parameter[];
  rows: number;
  characters: number;
}

const inserts = new Map<string, Insert>();

function insertOf(one: string): Insert {
  let insert = inserts.get(one);
  if (insert) return insert;
  const [, table, row] = /INTO (\w+) VALUES (\([^)]*\))/.exec(one) ?? [];
  if (!table || !row) throw new Error(`This is no insert of one row: ${one}`);
  // Without `OR FAIL`, SQLite would copy each page that the statement changes, to be able to undo just that statement.
  // That is not needed, since a failure here rolls back the whole transaction.
  const many = one
    .replace(/^INSERT INTO/, 'INSERT OR FAIL INTO')
    .replace(row, Array(ROWS_A_STATEMENT).fill(row).join());
  inserts.set(one, (insert = { table, one, many }));
  return insert;
}

/**
 * The connection that writes a site's views. It gathers new rows and inserts many with one statement, which halves their
 * cost. Rows that wait are written before any other statement that names their table, so a read never misses one.
 * The owner of the transaction must call `flush` before a commit or a savepoint, and `drop` on a rollback.
 */
export class WriterSql extends Sql {
  private waiting: Waiting[] = [];

  override insert(text: string, ...values: Parameter[]): void {
    const waiting = this.waiting.find(({ insert }) => insert.one === text) ?? this.startWaiting(insertOf(text));
    for (const value of values) {
      waiting.values.push(value);
      if (typeof value === 'string') waiting.characters += value.length;
    }
    if (++waiting.rows === ROWS_A_STATEMENT || waiting.characters > MOST_CHARACTERS) this.write(waiting);
  }

  override prepared(text: string): Database.Statement<Parameter[]> {
    this.flushNamedIn(text);
    return super.prepared(text);
  }

  flush(): void {
    for (const waiting of this.waiting) this.write(waiting);
  }

  /** Forgets the rows that wait. */
  drop(): void {
    this.waiting = [];
  }

  private startWaiting(insert: Insert): Waiting {
    this.flushNamedIn(insert.table);
    const waiting = { insert, values: [], rows: 0, characters: 0 };
    this.waiting.push(waiting);
    return waiting;
  }

  private flushNamedIn(text: string): void {
    for (const waiting of this.waiting) if (text.includes(waiting.insert.table)) this.write(waiting);
  }

  private write(waiting: Waiting): void {
    const { insert, values, rows } = waiting;
    this.waiting = this.waiting.filter((other) => other !== waiting);
    // On a full disk SQLite may roll the transaction back by itself. Its rows must not be written after that.
    if (!this.db.inTransaction) return;
    try {
      if (rows === ROWS_A_STATEMENT) return void super.prepared(insert.many).run(...values);
      const [statement, width] = [super.prepared(insert.one), values.length / rows];
      for (let start = 0; start < values.length; start += width) statement.run(...values.slice(start, start + width));
    } catch (error) {
      // The rows may be those of a command that has been accepted, so the transaction must not go on without them.
      this.rollBack();
      throw error;
    }
  }

  private rollBack(): void {
    this.drop();
    if (this.db.inTransaction) this.db.exec('ROLLBACK');
  }
}
