import { accessSync, constants, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Database from 'better-sqlite3';
import type { Id } from '#contracts';
import { codeOf } from '#views';

/** A reason not to start, which its message explains in full. */
export class StartupError extends Error {
  override readonly name = 'StartupError';
}

/** The folder of one Galley process. */
export class DataFolder {
  readonly path: string;
  private readonly lock: Database.Database;

  constructor(path: string) {
    this.path = resolve(path);
    let lock: Database.Database | undefined;
    try {
      mkdirSync(join(this.path, 'views'), { recursive: true, mode: 0o700 });
      accessSync(join(this.path, 'views'), constants.W_OK);
      // SQLite's file lock is the system's own, so it ends with the process however that ends.
      lock = new Database(join(this.path, 'lock'), { timeout: 0 });
      lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      this.lock = lock;
    } catch (error) {
      lock?.close();
      const code = codeOf(error);
      const why =
        code === 'SQLITE_BUSY'
          ? 'is in use by another Galley process. Stop that one'
          : `cannot be written (${code}). Mend that`;
      throw new StartupError(`The data folder ${this.path} ${why}, or choose another with --data.`, { cause: error });
    }
  }

  /** The prefix keeps ids such as `con` from naming a device on Windows. */
  viewsOf(site: Id): string {
    return join(this.path, 'views', `site-${site}.sqlite`);
  }

  release(): void {
    this.lock.close();
  }
}
