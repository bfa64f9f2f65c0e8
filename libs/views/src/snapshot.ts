import Database from 'better-sqlite3';
import type { Id } from '#contracts';
import { SiteTables } from './site-tables.js';
import { Sql } from './sql.js';
import { NEVER_WAIT, USUAL_CACHE } from './views-file.js';

/** A site's views as they are now, on a connection of their own. Later commits do not show in it. */
export class Snapshot {
  readonly tables: SiteTables;
  private readonly sql: Sql;

  constructor(site: Id, file: string) {
    this.sql = new Sql(new Database(file, { ...NEVER_WAIT, readonly: true, fileMustExist: true }));
    try {
      this.sql.db.exec(`PRAGMA ${USUAL_CACHE}; BEGIN`);
      this.tables = new SiteTables(site, this.sql, 'reader');
      // The first read of a transaction fixes what it sees.
      this.tables.position = this.sql.record<{ position: number }>('SELECT body FROM checkpoint')?.position ?? 0;
    } catch (error) {
      this.sql.db.close();
      throw error;
    }
  }

  close(): void {
    this.tables.forget(true);
    this.sql.db.close();
  }
}
