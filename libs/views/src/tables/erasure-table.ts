import type { Erasure, Time } from '#contracts';
import type { Erasures } from '#domain';
import { Memo } from '../memo.js';
import { inChunks, type Sql } from '../sql.js';

export type StoredErasure = Erasure & { position: number; time: Time; actor: string; commit: string };

/** The site's erasures, and how many of them had left the log when these views were built from it. */
export class ErasureTable implements Erasures {
  /** Every command asks whether the site has been deleted. */
  private readonly memo = new Memo<'last kind', string>();

  constructor(private readonly sql: Sql) {}

  /** The position of the last erasure, or 0. */
  last(): number {
    return this.sql.one<number>('SELECT max(position) FROM erasures') ?? 0;
  }

  endSite(): boolean {
    const lastKind = () => this.sql.one<string>('SELECT kind FROM erasures ORDER BY position DESC LIMIT 1');
    return this.memo.get('last kind', lastKind) === 'site';
  }

  /** These views have never held what the erasures up to this position took. */
  removedThrough(): number {
    return this.sql.one<number>('SELECT position FROM removed_through') ?? 0;
  }

  /** Whether an erasure is hidden, but not yet removed. It is asked after every commit. */
  isAnyWaiting(): boolean {
    return (
      this.sql.one('SELECT 1 FROM erasures WHERE position > coalesce((SELECT position FROM removed_through), 0)') !==
      undefined
    );
  }

  /** Newest first. */
  before(position = Number.MAX_SAFE_INTEGER): Iterable<StoredErasure> {
    return inChunks<StoredErasure>((last, limit) =>
      this.sql.records(
        `SELECT body FROM erasures WHERE position < ? ORDER BY position DESC LIMIT ${limit}`,
        last?.position ?? position,
      ),
    );
  }

  /** Those that are hidden, but not yet removed. Oldest first. */
  waiting(): StoredErasure[] {
    return this.sql.records('SELECT body FROM erasures WHERE position > ? ORDER BY position', this.removedThrough());
  }

  add(erasure: StoredErasure): void {
    this.sql.run('INSERT INTO erasures VALUES (?, ?, ?)', erasure.position, erasure.kind, JSON.stringify(erasure));
    this.forget();
  }

  forget(): void {
    this.memo.clear();
  }

  setRemovedThrough(position: number): void {
    this.sql.run('REPLACE INTO removed_through VALUES (1, ?)', position);
  }
}
