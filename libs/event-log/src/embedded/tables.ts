import type Database from 'better-sqlite3';
import type { Revision } from '../event-log.js';

/**
 * Checksums have a table of their own for two reasons: logs of the first release have none, and a checksum that is left
 * over shows that its commit was lost. Each stands alone, so that an erasure can rewrite one commit.
 */
export const TABLES = {
  commits: `(site TEXT NOT NULL, revision INTEGER NOT NULL, id TEXT NOT NULL, body TEXT NOT NULL, UNIQUE (site, revision))`,
  checksums: `(site TEXT, revision INTEGER, checksum TEXT NOT NULL, PRIMARY KEY (site, revision)) WITHOUT ROWID`,
  removed_sites: `(site TEXT PRIMARY KEY) WITHOUT ROWID`,
};

export const SCHEMA = Object.entries(TABLES)
  .map(([name, columns]) => `CREATE TABLE IF NOT EXISTS ${name} ${columns};`)
  .join('\n');

/** A commit is a few kilobytes. Pages of the usual size would hold one each and be half empty, but it fills small ones. */
export const PAGE_SIZE = 'page_size = 2048';

export const INSERT = {
  commit: 'INSERT INTO commits VALUES (:site, :revision, :id, :body)',
  checksum: 'INSERT INTO checksums VALUES (:site, :revision, :checksum)',
  removedSite: 'INSERT OR IGNORE INTO removed_sites VALUES (:site)',
};

/** Where a write ended. */
export type Written = Pick<Row, 'site' | 'revision'>;

/** A commit with its body as JSON. */
export interface Row {
  site: string;
  revision: Revision;
  id: string;
  body: string;
  checksum: string | null;
}

/** A commit as it is stored: its body is JSON, or the gzip of that. */
export type StoredRow = Omit<Row, 'body'> & { body: string | Buffer };

const ROWS = 'site, revision, id, body, checksum FROM commits LEFT JOIN checksums USING (site, revision)';

/** The statements of one connection. */
export class Statements {
  readonly lastCommit: Database.Statement<[site: string], Revision | null>;
  readonly lastChecksum: Database.Statement<[site: string], Revision | null>;
  /** For each table, the first site whose name comes after the given one. */
  readonly siteAfter: Database.Statement<[site: string], string | null>[];
  private readonly insertCommit: Database.Statement<[site: string, Revision, id: string, StoredRow['body']]>;
  private readonly insertChecksum: Database.Statement<[site: string, Revision, checksum: string | null]>;
  readonly rowsOfSite: Database.Statement<[site: string, after: Revision], StoredRow>;
  /** Of all sites, in the order in which they were written. */
  readonly rowsAfter: Database.Statement<[rowid: number], StoredRow & { rowid: number }>;
  readonly checksumsAfter: Database.Statement<[site: string, after: Revision], Omit<Row, 'id' | 'body'>>;
  readonly countUnchecked: Database.Statement<[{ site: string }], number>;
  readonly idAt: Database.Statement<[site: string, revision: Revision], string>;
  readonly removedSites: Database.Statement<[], string>;

  constructor(db: Database.Database) {
    this.lastCommit = db.prepare<[string], Revision | null>('SELECT max(revision) FROM commits WHERE site = ?').pluck();
    this.lastChecksum = db
      .prepare<[string], Revision | null>('SELECT max(revision) FROM checksums WHERE site = ?')
      .pluck();
    this.siteAfter = ['commits', 'checksums'].map((table) =>
      db.prepare<[string], string | null>(`SELECT min(site) FROM ${table} WHERE site > ?`).pluck(),
    );
    this.insertCommit = db.prepare('INSERT INTO commits VALUES (?, ?, ?, ?)');
    this.insertChecksum = db.prepare('INSERT INTO checksums VALUES (?, ?, ?)');
    this.rowsOfSite = db.prepare(`SELECT ${ROWS} WHERE site = ? AND revision > ? ORDER BY revision`);
    this.rowsAfter = db.prepare(
      `SELECT commits.rowid AS rowid, ${ROWS} WHERE commits.rowid > ? ORDER BY commits.rowid`,
    );
    this.checksumsAfter = db.prepare('SELECT * FROM checksums WHERE site = ? AND revision > ?');
    const countIn = (table: string) => `(SELECT count(*) FROM ${table} WHERE site = :site)`;
    this.countUnchecked = db
      .prepare<[{ site: string }], number>(`SELECT max(0, ${countIn('commits')} - ${countIn('checksums')})`)
      .pluck();
    this.idAt = db
      .prepare<[string, Revision], string>('SELECT id FROM commits WHERE site = ? AND revision = ?')
      .pluck();
    this.removedSites = db.prepare<[], string>('SELECT site FROM removed_sites').pluck();
  }

  /** It binds by position, which is quicker than by name. */
  insert({ site, revision, id, body, checksum }: StoredRow): void {
    this.insertCommit.run(site, revision, id, body);
    this.insertChecksum.run(site, revision, checksum);
  }
}

/** Steps from each name to the next in the index, which is quicker than reading all of it. */
export function sitesIn(sql: Statements): string[] {
  const sites = new Set<string>();
  for (const siteAfter of sql.siteAfter) {
    for (let site = siteAfter.get(''); site; site = siteAfter.get(site)) sites.add(site);
  }
  return [...sites].sort();
}

/** About this much of the log is held in memory at a time. */
export const PAGE_CHARACTERS = 1 << 20;
