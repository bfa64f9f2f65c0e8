import { chmodSync, closeSync, existsSync, openSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { LogUnavailable } from '../event-log.js';
import { codeOf } from './failures.js';
import { PAGE_SIZE, SCHEMA, Statements, TABLES, type Written } from './tables.js';

/**
 * Gives up SQLite's exclusive lock and takes it again, which fails if another process has the file open.
 *
 * POSIX drops a process's locks on a file as soon as any code in that process closes the file, as a plugin does that
 * copies the data folder. SQLite does not notice. Another program can then open the log, and on closing it deletes the
 * journal that Galley is still writing to.
 */
const RENEW_LOCK = `
  PRAGMA locking_mode = NORMAL; BEGIN IMMEDIATE; COMMIT;
  PRAGMA locking_mode = EXCLUSIVE; BEGIN IMMEDIATE; COMMIT`;

const IS_LOCKED = /^SQLITE_(BUSY|PROTOCOL|IOERR_\w*LOCK)/;

const OWNER_ONLY = 0o600;

/** The write that fills the journal waits while it is merged into the file. A short journal keeps that wait short. */
const JOURNAL_BYTES = 1 << 20;

/** To empty a smaller journal is not worth the syncs. */
const SMALL_JOURNAL_BYTES = 256 << 10;

const inodeOf = (path: string) => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

/** SQLite gives its journal the permissions of the database, so they are set before it opens. */
function makePrivate(path: string): void {
  if (!existsSync(path)) closeSync(openSync(path, 'a', OWNER_ONLY));
  for (const file of [path, `${path}-wal`, `${path}-shm`]) {
    const stats = statSync(file, { throwIfNoEntry: false });
    // Only a file's owner may change its permissions.
    if (stats && stats.uid === process.getuid?.() && stats.mode & 0o007) chmodSync(file, OWNER_ONLY);
  }
}

function setUpForWriting(db: Database.Database): void {
  db.pragma(PAGE_SIZE);
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  db.pragma(`wal_autocheckpoint = ${JOURNAL_BYTES / Number(db.pragma('page_size', { simple: true }))}`);
  db.exec(RENEW_LOCK);
  db.exec(SCHEMA);
}

/** Changes nothing in the file, and reads as much as there is of one that was cut short. */
function setUpForInspecting(db: Database.Database): void {
  db.unsafeMode().pragma('writable_schema = ON');
  const present = db.prepare<[], string>('SELECT name FROM sqlite_schema').pluck().all();
  for (const [name, columns] of Object.entries(TABLES)) {
    if (!present.includes(name)) db.exec(`CREATE TEMP TABLE ${name} ${columns}`);
  }
  db.pragma('query_only = ON');
}

type Work = (sql: Statements) => Written | undefined;

/** One connection to the log's file, which keeps other processes out. */
export class LogFile {
  readonly db: Database.Database;
  readonly sql: Statements;
  /** Runs the work in a transaction. It is made once, since making it is slow. */
  readonly inTransaction: (work: Work) => Written | undefined;
  private readonly inodes: { log?: bigint; journal?: bigint };
  private lostLock = false;

  constructor(
    private readonly path: string,
    { inspect = false } = {},
  ) {
    if (!inspect) makePrivate(path);
    this.db = new Database(path, { timeout: 0, fileMustExist: true });
    try {
      (inspect ? setUpForInspecting : setUpForWriting)(this.db);
      this.db.pragma('cache_size = -2000');
      this.sql = new Statements(this.db);
      this.inTransaction = this.db.transaction((work: Work) => work(this.sql));
    } catch (error) {
      this.db.close();
      throw error;
    }
    this.inodes = { log: inodeOf(path), journal: inodeOf(`${path}-wal`) };
  }

  /** Whether the journal that this connection writes to is still the one that a restart would find. */
  get hasItsJournal(): boolean {
    return inodeOf(`${this.path}-wal`) === this.inodes.journal;
  }

  /** Moves a large journal's commits into the database, and cuts the journal to nothing. */
  trimJournal(): void {
    if (statSync(`${this.path}-wal`).size > SMALL_JOURNAL_BYTES) this.db.pragma('wal_checkpoint(TRUNCATE)');
  }

  /** Lets another connection in, until the next `lock`. */
  share(): void {
    this.db.exec('PRAGMA locking_mode = NORMAL; BEGIN IMMEDIATE; COMMIT');
  }

  /** Makes sure that no other process has the file open, or can open it. */
  lock(): void {
    if (inodeOf(this.path) !== this.inodes.log) {
      throw new LogUnavailable(
        "The embedded log's file was moved, deleted or replaced while Galley was running, so Galley takes no writes. Restart it.",
      );
    }
    try {
      // After a failure, SQLite may believe that it still has the lock, and grant it without asking the system.
      if (this.lostLock) this.db.exec(RENEW_LOCK);
      this.db.exec(RENEW_LOCK);
      this.lostLock = false;
    } catch (error) {
      this.lostLock = true;
      if (this.db.inTransaction) this.db.exec('ROLLBACK');
      if (!IS_LOCKED.test(codeOf(error))) throw error;
      throw new LogUnavailable(
        'Another program has the embedded log open, so Galley takes no writes until that program closes it.',
        { cause: error },
      );
    }
  }
}
