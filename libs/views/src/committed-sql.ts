import { existsSync } from 'node:fs';
import Database from 'better-sqlite3';
import { Sql, type Parameter } from './sql.js';
import { damage } from './sqlite-errors.js';
import { NEVER_WAIT, USUAL_CACHE } from './views-file.js';

/**
 * Reads what is committed. Between transactions the writer's connection shows just that, and has the pages in its cache.
 * Only a read during a transaction needs a connection of its own, so a quiet site never opens one.
 */
export class CommittedSql extends Sql {
  private reader?: Sql;

  constructor(private readonly writer: Sql) {
    super(writer.db);
  }

  /** The read-only connection. */
  get own(): Sql {
    if (this.reader) return this.reader;
    this.reader = this.connect();
    this.reader.db.pragma(USUAL_CACHE);
    return this.reader;
  }

  /**
   * Has the read-only connection hold the file until `closeOwn`. One that is opened only for this is not set up, since
   * that would read the whole schema.
   */
  holdFile(): void {
    (this.reader ??= this.connect()).db.exec('PRAGMA user_version');
  }

  override prepared(text: string): Database.Statement<Parameter[]> {
    return (this.db.inTransaction ? this.own : this.writer).prepared(text);
  }

  closeOwn(): void {
    this.reader?.db.close();
    this.reader = undefined;
  }

  private connect(): Sql {
    if (!existsSync(this.db.name)) throw damage('The file of the views was deleted while it was open.');
    return new Sql(new Database(this.db.name, { ...NEVER_WAIT, readonly: true }));
  }
}
