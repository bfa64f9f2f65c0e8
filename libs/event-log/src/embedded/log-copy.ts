import { EMPTY, type Commit, type Revision } from '../event-log.js';
import { checksumOf, rowOf } from './checksums.js';
import { allAsStored, expanded, sizeOf } from './compressed-rows.js';
import type { FileWriter } from './file-writer.js';
import { PAGE_CHARACTERS, sitesIn, type Statements, type StoredRow } from './tables.js';

/** How a copy is to differ from the log. */
export interface Edit {
  /** Gives the row to store in this one's place. */
  change?: (row: StoredRow) => Promise<StoredRow>;
  /** A site to leave out. */
  without?: string;
  /** Gets the number of commits copied so far. */
  onProgress?: (commits: number) => void;
}

/** Runs a function on the log's connection. */
export type WithLog = <T>(work: (sql: Statements) => T) => Promise<T>;

/** The first rows of a query. It closes the cursor, since an open one would block appends on the connection. */
function firstPage<T extends StoredRow>(rows: Iterable<T>): T[] {
  const page: T[] = [];
  let size = 0;
  for (const row of rows) {
    page.push(row);
    size += sizeOf(row);
    if (size >= PAGE_CHARACTERS) break;
  }
  return page;
}

/** Copies the log into a new file, a page at a time. The log only grows meanwhile, so the copy can always catch up. */
export class LogCopy {
  private lastRowid = 0;
  private copied = 0;

  constructor(
    private readonly writer: FileWriter,
    private readonly withLog: WithLog,
    private readonly edit: Edit,
  ) {}

  /** Adds commits that the log does not hold, as the whole of a site. Gives the revision of the last. */
  async add(site: string, commits: Iterable<Commit>): Promise<Revision> {
    let [revision, size] = [EMPTY, 0];
    const rows: StoredRow[] = [];
    for (const commit of commits) {
      const row = rowOf(site, ++revision, commit);
      rows.push(row);
      size += row.body.length;
      if (size < PAGE_CHARACTERS) continue;
      await this.write(rows.splice(0));
      size = 0;
    }
    await this.write(rows);
    return revision;
  }

  /** Copies what was appended since the last call, until less than a page was left to copy. */
  async catchUp(): Promise<void> {
    const { change, without, onProgress } = this.edit;
    for (let size = Infinity; size >= PAGE_CHARACTERS;) {
      const page = await this.withLog((sql) => firstPage(sql.rowsAfter.iterate(this.lastRowid)));
      this.lastRowid = page.at(-1)?.rowid ?? this.lastRowid;
      size = page.reduce((sum, row) => sum + sizeOf(row), 0);
      const rows: StoredRow[] = [];
      for (const row of page) if (row.site !== without) rows.push(change ? await change(row) : row);
      await this.write(rows);
      onProgress?.((this.copied += page.length));
    }
  }

  /** Copies what is not a commit. The checksums of lost commits go along, or the copy would hide that loss. */
  async addRecords(): Promise<void> {
    const { without } = this.edit;
    const inserts = await this.withLog((sql) => ({
      checksum: sitesIn(sql)
        .filter((site) => site !== without)
        .flatMap((site) => sql.checksumsAfter.all(site, sql.lastCommit.get(site) ?? EMPTY)),
      removedSite: [...sql.removedSites.all(), ...(without === undefined ? [] : [without])].map((site) => ({ site })),
    }));
    await this.writer.insert(inserts);
  }

  /** A commit of the first release gets its checksum here. Any other keeps its own, even one that does not match. */
  private async write(rows: StoredRow[]): Promise<void> {
    const checksum = rows.map((row) => ({
      site: row.site,
      revision: row.revision,
      checksum: row.checksum ?? checksumOf(expanded(row)),
    }));
    await this.writer.insert({ commit: await allAsStored(rows), checksum });
  }
}
