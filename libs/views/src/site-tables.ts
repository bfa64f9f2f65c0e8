import type { Id } from '#contracts';
import type { Definitions, SiteState } from '#domain';
import type { Sql } from './sql.js';
import { ContentTable } from './tables/content-table.js';
import { DefinitionTable } from './tables/definition-table.js';
import { IndexTable } from './tables/index-table.js';
import { ErasureTable } from './tables/erasure-table.js';
import { ItemTable } from './tables/item-table.js';
import { JournalTable } from './tables/journal-table.js';
import { LongValueTable } from './tables/long-value-table.js';
import { PastTable } from './tables/past-table.js';
import { PreviewLinkTable } from './tables/preview-link-table.js';
import { ReferenceTable } from './tables/reference-table.js';
import { SearchTable } from './tables/search-table.js';
import { Sweeper } from './tables/sweeper.js';
import { TimerTable } from './tables/timer-table.js';
import { UniqueValueTable } from './tables/unique-value-table.js';
import { VersionTable } from './tables/version-table.js';
import { WorkspaceTable } from './tables/workspace-table.js';

/** A site's state, as one connection to its views sees it. */
export class SiteTables implements SiteState {
  position = 0;
  readonly definitionTable: DefinitionTable;
  readonly items: ItemTable;
  readonly versions: VersionTable;
  readonly workspaces: WorkspaceTable;
  readonly uniqueValues: UniqueValueTable;
  readonly references: ReferenceTable;
  readonly indexes: IndexTable;
  readonly search: SearchTable;
  readonly previewLinks: PreviewLinkTable;
  readonly past: PastTable;
  readonly timers: TimerTable;
  readonly journal: JournalTable;
  readonly erasures: ErasureTable;
  readonly sweeper: Sweeper;

  constructor(
    readonly id: Id,
    private readonly sql: Sql,
    role: 'writer' | 'reader',
  ) {
    this.definitionTable = new DefinitionTable(sql);
    this.items = new ItemTable(sql);
    // A caller in the same process may change an answer. So the reader caches no versions, or the next answer would
    // show that change.
    const remembers = role === 'writer';
    const longValues = new LongValueTable(sql);
    this.versions = new VersionTable(
      sql,
      new ContentTable(sql, this.definitionTable, longValues, remembers),
      remembers,
    );
    this.workspaces = new WorkspaceTable(sql);
    this.uniqueValues = new UniqueValueTable(sql);
    this.references = new ReferenceTable(sql);
    this.indexes = new IndexTable(sql, role === 'reader');
    this.search = new SearchTable(sql);
    this.previewLinks = new PreviewLinkTable(sql);
    this.past = new PastTable(sql);
    this.timers = new TimerTable(sql);
    this.journal = new JournalTable(sql, id, longValues);
    this.erasures = new ErasureTable(sql);
    this.sweeper = new Sweeper(sql);
  }

  get definitions(): Definitions {
    return this.definitionTable.all;
  }

  /** The file that holds the tables; none once the connection is closed. */
  get file(): string | undefined {
    return this.sql.db.open ? this.sql.db.name : undefined;
  }

  /** Writes the changed rows that still wait in memory. */
  flush(): void {
    this.items.rows.flush();
    this.versions.rows.flush();
    this.workspaces.rows.flush();
  }

  /**
   * Drops the cached rows. Call it when the tables may have changed underneath: after a rollback, or a commit by the
   * writer.
   */
  forget(definitionsToo: boolean): void {
    if (definitionsToo) this.definitionTable.forget();
    this.items.rows.forget();
    this.versions.forget();
    this.workspaces.forget();
    this.indexes.forget();
    this.timers.forget();
    this.journal.forget();
    this.erasures.forget();
  }
}
