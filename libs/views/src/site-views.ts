import type Database from 'better-sqlite3';
import type { Id, Time } from '#contracts';
import { CommittedSql } from './committed-sql.js';
import { refreshIndexes } from './indexes/refresh-indexes.js';
import { project, type Projectable } from './projections/project.js';
import type { LongWork } from './projections/projection.js';
import { afterWrongClock } from './projections/wrong-clock.js';
import { SiteTables } from './site-tables.js';
import { atOnce, type Steps } from './steps.js';
import type { Stamp } from './tables/event-table.js';
import type { StoredReceipt } from './tables/journal-table.js';
import { openExisting, openOrCreate, type Checkpoint } from './views-file.js';
import { WriteAheadLog } from './write-ahead-log.js';
import { WriterSql } from './writer-sql.js';

/**
 * For a rebuild, whose pages would otherwise be written out and read back many times over. A large release does without:
 * its commit would have to write out all that the cache holds, and cannot pause.
 */
const REBUILD_CACHE = 'cache_size = -24000';

interface EndedCommit {
  time: Time;
  actor: string;
  events: readonly unknown[];
  receipt?: StoredReceipt & { key: string };
}

/** One site's views, in one SQLite file. Queries never see an open transaction. */
export class SiteViews {
  /** The site as of its last commit. */
  readonly committed: SiteTables;
  /** The site with what the open transaction has applied. */
  readonly working: SiteTables;
  checkpoint: Checkpoint | undefined;
  readonly writeAheadLog: WriteAheadLog;
  private readonly writer: WriterSql;
  private readonly reader: CommittedSql;
  /** Whether the open transaction holds a whole commit. */
  private hasEndedCommit = false;

  /**
   * Views that cannot be used are deleted, to be built again from the log. A `scratch` file has no journal and is not
   * synced, which is much faster. A crash or a rollback spoils it, and its owner must sync it before trusting it. A file
   * that is not `synced` can be read while it is written, but is never to be trusted after a crash.
   */
  constructor(
    site: Id,
    readonly file: string,
    { scratch = false, synced = true } = {},
    db: Database.Database = openOrCreate(file),
  ) {
    if (!synced) db.pragma('synchronous = OFF');
    if (scratch) db.unsafeMode().exec(`PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF; PRAGMA ${REBUILD_CACHE}`);
    this.writer = new WriterSql(db);
    this.reader = new CommittedSql(this.writer);
    this.writeAheadLog = new WriteAheadLog(this.writer);
    this.working = new SiteTables(site, this.writer, 'writer');
    this.committed = new SiteTables(site, this.reader, 'reader');
    this.checkpoint = this.writer.record('SELECT body FROM checkpoint');
    this.working.position = this.committed.position = this.checkpoint?.position ?? 0;
  }

  /** Opens views only if they hold a commit and are of today's schema. Any others are left as they are. */
  static existing(site: Id, file: string): SiteViews | undefined {
    const db = openExisting(file);
    return db && new SiteViews(site, file, {}, db);
  }

  /** Writes the committed views to a new file, without a pause. */
  copyTo(file: string): void {
    this.reader.own.db.pragma('synchronous = OFF');
    this.reader.own.run('VACUUM INTO ?', file);
  }

  begin(): void {
    this.writer.run('BEGIN IMMEDIATE');
    this.hasEndedCommit = false;
  }

  /**
   * Applies the site's next event. The same code serves this node's commands, other nodes' and rebuilds. If it returns
   * work, the caller must iterate over all of it, and may pause between the steps.
   */
  apply(
    event: Projectable & { id: string; subject?: string },
    commit: { id: string; time: Time; actor: string },
  ): LongWork | undefined {
    const stamp: Stamp = {
      position: ++this.working.position,
      time: commit.time,
      actor: commit.actor,
      commit: commit.id,
    };
    this.working.journal.eventTable.add(event, stamp);
    return project(this.working, event, stamp);
  }

  /** Follows the last `apply` of each commit. The caller must iterate over all of it. */
  *endCommit(commit: EndedCommit): LongWork {
    const { journal, position } = this.working;
    this.hasEndedCommit = true;
    yield* afterWrongClock(this.working, commit.time);
    this.working.flush();
    yield* journal.eventTable.endCommit();
    if (commit.events.length) journal.addCommit({ position, time: commit.time });
    if (commit.receipt) journal.addReceipt(commit.actor, commit.receipt.key, commit.receipt);
  }

  /** Begins work that may be undone. The function that it gives must be called, and says whether to keep that work. */
  savepoint(): (keep: boolean) => void {
    const { position } = this.working;
    this.working.flush();
    this.writer.flush();
    this.writer.run('SAVEPOINT work');
    return (keep) => {
      if (!keep) this.writer.drop();
      // On a full disk SQLite may have rolled back the whole transaction already.
      if (this.inTransaction) {
        if (!keep) this.writer.run('ROLLBACK TO work');
        this.writer.run('RELEASE work');
      }
      if (!keep && position !== this.working.position) this.rewind(position);
    };
  }

  get inTransaction(): boolean {
    return this.writer.db.inTransaction;
  }

  /** `commit` does this too, but without a pause. So iterate over it first, after the transaction's last event. */
  *refreshIndexes(): Steps<void> {
    yield* refreshIndexes(this.working);
    this.writer.flush();
  }

  commit(checkpoint: Checkpoint): void {
    atOnce(this.refreshIndexes());
    this.writer.run('REPLACE INTO checkpoint VALUES (1, ?)', JSON.stringify(checkpoint));
    this.writer.run('COMMIT');
    this.checkpoint = checkpoint;
    this.committed.position = checkpoint.position;
    this.committed.forget(this.working.definitionTable.changed);
    this.working.definitionTable.changed = false;
  }

  rollBack(): void {
    this.writer.drop();
    if (this.inTransaction) this.writer.run('ROLLBACK');
    // If nothing was applied, the rows that the writer has cached are still right.
    if (this.hasEndedCommit || this.working.position !== this.committed.position) this.rewind(this.committed.position);
    this.working.definitionTable.changed = false;
  }

  /** Frees the memory that only a busy site needs. The views stay open. */
  rest(): void {
    this.reader.closeOwn();
    this.writer.run('PRAGMA shrink_memory');
  }

  /** With `leaveJournal`, nothing is synced, which is much quicker. The journal then stays until the file is next opened. */
  close({ leaveJournal = false } = {}): void {
    for (const tables of [this.working, this.committed]) tables.forget(true);
    try {
      // The last connection to close merges the journal, unless it is read-only.
      if (leaveJournal) this.reader.holdFile();
      else this.reader.closeOwn();
    } finally {
      this.writer.db.close();
      this.reader.closeOwn();
    }
  }

  private rewind(position: number): void {
    this.working.position = position;
    this.working.journal.eventTable.rewind(position);
    this.working.forget(this.working.definitionTable.changed);
  }
}
