import type { Sql } from './sql.js';

/** Copies what it can into the file, and waits for no other connection. It may run on any thread. */
export const MERGE_JOURNAL = 'PRAGMA wal_checkpoint(PASSIVE)';

/** Gives the journal's space back to the disk, unless a reader still needs it. No commit can be made meanwhile. */
export const EMPTY_JOURNAL = ['PRAGMA busy_timeout = 0', 'PRAGMA wal_checkpoint(TRUNCATE)'];

export const NO_SYNCS = 'PRAGMA synchronous = OFF';

/** SQLite writes commits to this journal, which must be merged into the file now and then. Use it between transactions. */
export class WriteAheadLog {
  constructor(private readonly writer: Sql) {}

  /** Its length in pages, and how many of those are not merged. Once all are, the next commit starts it anew. */
  get pages(): { all: number; unmerged: number } {
    const row = this.writer.one<{ log: number; checkpointed: number }>('PRAGMA wal_checkpoint(NOOP)');
    return { all: row?.log ?? 0, unmerged: row ? row.log - row.checkpointed : 0 };
  }

  /** Without syncs, a power cut can damage the file. With them, it can only cost the last commits. */
  setSynced(synced: boolean): void {
    this.writer.db.exec(synced ? 'PRAGMA synchronous = NORMAL' : NO_SYNCS);
  }

  merge(): void {
    this.writer.one(MERGE_JOURNAL);
  }
}
