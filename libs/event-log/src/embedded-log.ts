import Database from 'better-sqlite3';
import {
  EMPTY,
  LogUnavailable,
  RevisionMismatch,
  type Commit,
  type EventLog,
  type LoggedCommit,
  type Revision,
} from './event-log.js';

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS commits (
    site TEXT NOT NULL,
    revision INTEGER NOT NULL,
    id TEXT NOT NULL,
    body TEXT NOT NULL,
    UNIQUE (site, revision)
  )`;

/** A read holds about this much of the log in memory at a time. */
const READ_CHARACTERS = 1 << 20;

function prepare(db: Database.Database) {
  return {
    head: db.prepare<[string], number | null>('SELECT max(revision) FROM commits WHERE site = ?').pluck(),
    insert: db.prepare<[string, number, string, string]>('INSERT INTO commits VALUES (?, ?, ?, ?)'),
    after: db.prepare<[string, number], { revision: number; body: string }>(
      'SELECT revision, body FROM commits WHERE site = ? AND revision > ? ORDER BY revision',
    ),
    idAt: db.prepare<[string, number], string>('SELECT id FROM commits WHERE site = ? AND revision = ?').pluck(),
    siteAfter: db.prepare<[string], string | null>('SELECT min(site) FROM commits WHERE site > ?').pluck(),
  };
}

/** The log in one SQLite file, for one process. A commit is one row, so it cannot be seen in part. */
export class EmbeddedLog implements EventLog {
  private readonly db: Database.Database;
  private readonly sql: ReturnType<typeof prepare>;
  private readonly write: (site: string, expected: Revision, commits: Iterable<Commit>) => Revision;

  constructor(file: string) {
    this.db = new Database(file, { timeout: 0 });
    try {
      // A commit is a few kilobytes, which pages of the usual size would hold one at a time and half empty.
      this.db.pragma('page_size = 16384');
      this.db.pragma('locking_mode = EXCLUSIVE');
      this.db.pragma('journal_mode = WAL');
      this.db.pragma('synchronous = FULL');
      this.db.pragma('cache_size = -2000');
      this.db.exec(SCHEMA);
    } catch (error) {
      this.db.close();
      throw error;
    }
    this.sql = prepare(this.db);
    this.write = this.db.transaction((site: string, expected: Revision, commits: Iterable<Commit>) => {
      let revision = this.sql.head.get(site) ?? EMPTY;
      if (revision !== expected) throw new RevisionMismatch(`The log of ${site} is at ${revision}, not ${expected}.`);
      for (const commit of commits) this.sql.insert.run(site, ++revision, commit.id, JSON.stringify(commit));
      return revision;
    });
  }

  append(site: string, expected: Revision, commits: Iterable<Commit>): Promise<Revision> {
    return attempt(() => this.write(site, expected, commits));
  }

  takeTurn<T>(_site: string, _leaseMs: number, work: () => Promise<T>): Promise<T> {
    return work();
  }

  async *read(site: string, after: Revision): AsyncIterable<LoggedCommit> {
    for (;;) {
      const page = await attempt(() => this.pageAfter(site, after));
      const last = page.at(-1);
      if (!last) return;
      yield* page;
      after = last.revision;
    }
  }

  commitAt(site: string, revision: Revision): Promise<string | undefined> {
    return attempt(() => this.sql.idAt.get(site, revision));
  }

  sites(): Promise<string[]> {
    return attempt(() => {
      const sites: string[] = [];
      for (let site = this.sql.siteAfter.get(''); site; site = this.sql.siteAfter.get(site)) sites.push(site);
      return sites;
    });
  }

  /** No other process can write to this log, so there is nothing to tell. */
  watch(): Promise<void> {
    return Promise.resolve();
  }

  ping(): Promise<void> {
    return attempt(() => void this.sql.head.get(''));
  }

  close(): Promise<void> {
    this.db.close();
    return Promise.resolve();
  }

  /** An open cursor would block appends on this connection, so each page is read to its end first. */
  private pageAfter(site: string, after: Revision): LoggedCommit[] {
    const page: LoggedCommit[] = [];
    let size = 0;
    for (const { revision, body } of this.sql.after.iterate(site, after)) {
      page.push({ revision, commit: JSON.parse(body) as Commit });
      size += body.length;
      if (size >= READ_CHARACTERS) break;
    }
    return page;
  }
}

function attempt<T>(work: () => T): Promise<T> {
  try {
    return Promise.resolve(work());
  } catch (error) {
    if (error instanceof RevisionMismatch) return Promise.reject(error);
    const reason = error instanceof Error ? error.message.replace(/\.$/, '') : String(error);
    return Promise.reject(new LogUnavailable(`The embedded log failed: ${reason}.`, { cause: error }));
  }
}
