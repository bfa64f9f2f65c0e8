import { EMPTY, type Commit, type Revision } from '../event-log.js';
import { flushWhile } from '../flush.js';
import { asLogFailure } from './failures.js';
import { FileWriter } from './file-writer.js';
import type { HeldFile } from './held-file.js';
import { LogCopy, type Edit } from './log-copy.js';

interface Replacement extends Edit {
  add?: { site: string; commits: Iterable<Commit> };
  /** Throws if the log is not as the caller expects. It runs at the start, and again once appends are held back. */
  check?: () => Promise<void>;
}

/**
 * Makes copies of the log, one at a time. A copy is also how anything is taken out of the log: SQLite leaves old bytes
 * in free pages and in its journal, whereas a new file has never held them.
 */
export class Copier {
  /** Set while a copy takes its last commits and becomes the log. Appends must wait for it. */
  private finishing: Promise<unknown> | undefined;
  private readonly appends = new Set<Promise<unknown>>();
  private queue: Promise<unknown> = Promise.resolve();
  private readonly stopping = new AbortController();

  constructor(private readonly file: HeldFile) {}

  /** Runs an append when it is sure to reach the file that stays: before a copy's last commits, or after its swap. */
  async admit<T>(append: () => Promise<T>): Promise<T> {
    while (this.finishing) await this.finishing;
    const running = append().finally(() => this.appends.delete(running));
    this.appends.add(running);
    return running;
  }

  copyTo(path: string, onProgress: Edit['onProgress']): Promise<void> {
    return this.withCopy(path, { onProgress }, async (copy, writer) => {
      await copy.catchUp();
      await copy.addRecords();
      await writer.finish();
    });
  }

  /** Gives the revision of the last commit that it added. */
  replaceLog({ add, check, ...edit }: Replacement): Promise<Revision> {
    const { nextPath } = this.file;
    return this.withCopy(nextPath, edit, async (copy, writer) => {
      await check?.();
      let revision = EMPTY;
      // Most of the file goes to the disk now, so that little is left for the time in which appends wait.
      await flushWhile(nextPath, async () => {
        if (add) revision = await copy.add(add.site, add.commits);
        await copy.catchUp();
      });
      await copy.catchUp();
      await this.withoutAppends(async () => {
        await check?.();
        await copy.catchUp();
        await copy.addRecords();
        await writer.finish();
        await this.file.swap();
      });
      return revision;
    });
  }

  /** Gives up the copies that are under way or waiting, which then fail with `reason`. Lets running appends finish. */
  async stop(reason: Error): Promise<void> {
    this.stopping.abort(reason);
    await this.queue;
    await Promise.allSettled(this.appends);
  }

  private async withoutAppends(work: () => Promise<void>): Promise<void> {
    const done = Promise.allSettled(this.appends)
      .then(work)
      .finally(() => (this.finishing = undefined));
    this.finishing = done.catch(() => undefined);
    await done;
  }

  private withCopy<T>(path: string, edit: Edit, work: (copy: LogCopy, writer: FileWriter) => Promise<T>): Promise<T> {
    const { signal } = this.stopping;
    const result = this.queue.then(async () => {
      signal.throwIfAborted();
      let writer: FileWriter | undefined;
      try {
        writer = await FileWriter.create(path, signal);
        return await work(new LogCopy(writer, (read) => this.file.read(read), edit), writer);
      } catch (error) {
        await writer?.discard();
        throw asLogFailure(error);
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }
}
