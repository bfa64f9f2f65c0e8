import { LogDamaged, RevisionMismatch, type Revision } from '../event-log.js';
import { requireHead } from './checked-rows.js';
import type { HeldFile } from './held-file.js';
import type { Statements, StoredRow } from './tables.js';

interface Append {
  site: string;
  expected: Revision;
  rows: StoredRow[];
  resolve(): void;
  reject(error: unknown): void;
}

/** Refuses the append if its site has moved on or is damaged. That is no reason to fail other sites' appends. */
function mayGoAhead(sql: Statements, append: Append): boolean {
  try {
    requireHead(sql, append.site, append.expected);
    return true;
  } catch (error) {
    if (!(error instanceof RevisionMismatch || error instanceof LogDamaged)) throw error;
    append.reject(error);
    return false;
  }
}

/** Writes the appends that several sites make in one turn of the event loop as one transaction, with one sync. */
export class SharedAppends {
  private readonly waiting: Append[] = [];
  private lastSite?: string;

  constructor(private readonly file: HeldFile) {}

  /** Resolves once the rows are on the disk. */
  append(site: string, expected: Revision, rows: StoredRow[]): Promise<void> {
    // While only one site writes, there is nobody to wait for.
    const isAlone = site === (this.lastSite ?? site);
    this.lastSite = site;
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ site, expected, rows, resolve, reject }) > 1) return;
      if (isAlone) void this.write();
      else setImmediate(() => void this.write());
    });
  }

  private async write(): Promise<void> {
    const appends = this.waiting.splice(0);
    try {
      await this.file.write((sql) => {
        let last: StoredRow | undefined;
        for (const append of appends) if (mayGoAhead(sql, append)) for (last of append.rows) sql.insert(last);
        return last;
      });
      for (const append of appends) append.resolve();
    } catch (error) {
      for (const append of appends) append.reject(error);
    }
  }
}
