import type Database from 'better-sqlite3';

export type Parameter = string | number | Buffer | null;

/** Long enough for a page of results in one or two reads, short enough to cost little where one row is wanted. */
const CHUNKS = [16, 128, 512];

/** By a statement's text. Asking SQLite for the columns takes a fifth as long as preparing, and every site would ask. */
const selectsOneColumn = new Map<string, boolean>();

function pluckIfOneColumn(statement: Database.Statement<Parameter[]>, text: string): void {
  let isOne = selectsOneColumn.get(text);
  if (isOne === undefined) selectsOneColumn.set(text, (isOne = statement.reader && statement.columns().length === 1));
  if (isOne) statement.pluck();
}

/** One connection, with each statement prepared once. The shape of a row is the caller's word, as with any SQL. */
export class Sql {
  private readonly statements = new Map<string, Database.Statement<Parameter[]>>();

  constructor(readonly db: Database.Database) {}

  run(text: string, ...parameters: Parameter[]): Database.RunResult {
    return this.prepared(text).run(...parameters);
  }

  /** For an `INSERT` or `REPLACE` of one row, where the caller needs no answer. `WriterSql` gathers those. */
  insert(text: string, ...values: Parameter[]): void {
    this.run(text, ...values);
  }

  /* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- only the caller knows what its SQL selects */

  /** The first row; or its value, if one column is selected. */
  one<T>(text: string, ...parameters: Parameter[]): T | undefined {
    return (this.prepared(text).get(...parameters) ?? undefined) as T | undefined;
  }

  all<T>(text: string, ...parameters: Parameter[]): T[] {
    return this.prepared(text).all(...parameters) as T[];
  }

  /** For a statement that selects one JSON column. */
  record<T>(text: string, ...parameters: Parameter[]): T | undefined {
    const body = this.one<string>(text, ...parameters);
    return body === undefined ? undefined : (JSON.parse(body) as T);
  }

  records<T>(text: string, ...parameters: Parameter[]): T[] {
    return this.all<string>(text, ...parameters).map((body) => JSON.parse(body) as T);
  }

  /* eslint-enable @typescript-eslint/no-unnecessary-type-parameters */

  prepared(text: string): Database.Statement<Parameter[]> {
    let statement = this.statements.get(text);
    if (!statement) {
      statement = this.db.prepare<Parameter[]>(text);
      pluckIfOneColumn(statement, text);
      this.statements.set(text, statement);
    }
    return statement;
  }
}

/**
 * Reads an index lazily, a chunk at a time, each after the last row of the one before. No cursor stays open, so the
 * caller may write, wait or stop in between. `limit` goes into the statement's text: SQLite plans a statement anew each
 * time its LIMIT is bound.
 */
export function* inChunks<T>(
  read: (last: T | undefined, limit: number) => T[],
  limits: readonly number[] = CHUNKS,
): Generator<T, void> {
  let last: T | undefined;
  for (let round = 0; ; round++) {
    const limit = limits[Math.min(round, limits.length - 1)] ?? 1;
    const rows = read(last, limit);
    yield* rows;
    if (rows.length < limit) return;
    last = rows.at(-1);
  }
}
