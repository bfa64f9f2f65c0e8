import { chmodSync, chownSync, rmSync, statSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { EMPTY, LogDamaged, LogUnavailable, type Revision } from '../event-log.js';
import { flushFolder } from '../flush.js';
import { runOnThread, type ThreadStatement } from '../sqlite-thread.js';
import { asLogFailure } from './failures.js';
import { LogFile } from './log-file.js';
import type { Statements, Written } from './tables.js';

/** How soon a lock that the system has dropped is taken again, if no write comes first. */
const RELOCK_MS = 250;

/** After this long without a write, a large journal gives its space back. A busy log keeps it: it is quicker to reuse. */
const IDLE_MS = 500;

/** A command that root runs must not leave a log that the server's own user cannot open. */
function takeOverAccess(file: string, from: string): void {
  const { mode, uid, gid } = statSync(from);
  chmodSync(file, mode);
  if (process.getuid?.() === 0) chownSync(file, uid, gid);
}

/** Holds the log's file for this process: keeps it locked, opens it again when need be, and swaps it for a new one. */
export class HeldFile {
  /** Where a file that is to replace the log is written. */
  readonly nextPath: string;
  private file: LogFile | undefined;
  private lastWrite: Written | undefined;
  /** Set while the file is being swapped, or written by another thread. */
  private unusable: Promise<unknown> | undefined;
  private readonly relocking: NodeJS.Timeout | undefined;
  private trimming: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly path: string,
    { inspect = false } = {},
  ) {
    this.nextPath = `${path}.next`;
    this.file = new LogFile(path, { inspect });
    if (inspect) return;
    rmSync(this.nextPath, { force: true });
    this.relocking = setInterval(() => void this.lock().catch(() => undefined), RELOCK_MS).unref();
  }

  read<T>(work: (sql: Statements, file: LogFile) => T): Promise<T> {
    return this.attempt(() => {
      const file = this.opened();
      return work(file.sql, file);
    });
  }

  /** Runs appends in a transaction, once it is sure that this process alone holds the file. */
  write(append: (sql: Statements) => Written | undefined): Promise<void> {
    return this.attempt(() => {
      const end = this.locked().inTransaction(append);
      if (end) this.lastWrite = { site: end.site, revision: end.revision };
      this.trimWhenIdle();
    });
  }

  /** Like `write`, for an append so large that it would stop this thread. Every other use of the log waits for it. */
  writeOnThread(end: Written, check: (sql: Statements) => void, statements: ThreadStatement[]): Promise<Revision> {
    return this.attempt(async () => {
      const file = this.locked();
      check(file.sql);
      file.share();
      const written = runOnThread(this.path, statements).then(() => void (this.lastWrite = end));
      this.unusable = written.catch(() => undefined).then(() => (this.unusable = undefined));
      await written;
      // The file was not locked meanwhile. This fails if another program has got in, and so may have lost the append.
      await this.lock();
      this.trimWhenIdle();
      return end.revision;
    });
  }

  lock(): Promise<void> {
    return this.attempt(() => void this.locked());
  }

  /** Puts the file at `nextPath` in the log's place. The rename is the one step at which everything changes. */
  swap(): Promise<void> {
    return this.attempt(() => {
      takeOverAccess(this.nextPath, this.path);
      // A journal that outlived its database would be applied to the new one, so it is emptied first.
      const { db } = this.locked();
      db.pragma('wal_checkpoint(TRUNCATE)');
      db.close();
      this.file = this.lastWrite = undefined;
      const swapped = rename(this.nextPath, this.path).then(() => flushFolder(dirname(this.path)));
      this.unusable = swapped.catch(() => undefined).then(() => (this.unusable = undefined));
      return swapped;
    }).then(() => this.lock());
  }

  async close(): Promise<void> {
    clearInterval(this.relocking);
    clearTimeout(this.trimming);
    while (this.unusable) await this.unusable;
    this.closed = true;
    this.file?.db.close();
  }

  private trimWhenIdle(): void {
    // If the disk is at fault, the next write reports it.
    const trim = () => void this.attempt(() => this.locked().trimJournal()).catch(() => undefined);
    this.trimming = this.trimming?.refresh() ?? setTimeout(trim, IDLE_MS).unref();
  }

  private opened(): LogFile {
    if (this.closed) throw new LogUnavailable('The log is closed.');
    return (this.file ??= new LogFile(this.path));
  }

  private locked(): LogFile {
    let file = this.opened();
    file.lock();
    if (!file.hasItsJournal) {
      // Another program had the file open. On closing it, that program moved the journal's commits into the database.
      file.db.close();
      this.file = undefined;
      file = this.opened();
    }
    const { lastWrite } = this;
    if (lastWrite && lastWrite.revision > (file.sql.lastCommit.get(lastWrite.site) ?? EMPTY)) {
      throw new LogDamaged(
        `Another program has removed commits of ${lastWrite.site} from the embedded log, so Galley takes no writes. Stop it, and run galley verify.`,
      );
    }
    return file;
  }

  private async attempt<T>(work: () => T | Promise<T>): Promise<T> {
    while (this.unusable) await this.unusable;
    try {
      return await work();
    } catch (error) {
      throw asLogFailure(error);
    }
  }
}
