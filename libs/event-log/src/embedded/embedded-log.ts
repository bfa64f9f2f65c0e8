import { applyChange } from '../commit-change.js';
import {
  EMPTY,
  LogUnavailable,
  RevisionMismatch,
  SiteReplaced,
  type Commit,
  type CommitChange,
  type EventLog,
  type LoggedCommit,
  type Revision,
} from '../event-log.js';
import { checkedCommit, checkedHead, checkedLargeCommit, pageAfter, requireHead, rowAfter } from './checked-rows.js';
import { allAsStored, expanded } from './compressed-rows.js';
import { Copier } from './copier.js';
import { HeldFile } from './held-file.js';
import { isLargeRow, needThread, rowOfAnySize, statementsFor } from './large-commits.js';
import { LookAhead } from './look-ahead.js';
import { SharedAppends } from './shared-appends.js';
import { sitesIn, type StoredRow } from './tables.js';

/** A new site with more than this is written beside the log, since one transaction would hold up every request. */
const LARGE_SITE_CHARACTERS = 4 << 20;

function isLarge(commits: Iterable<Commit>): boolean {
  let size = 0;
  for (const commit of commits) if ((size += JSON.stringify(commit).length) > LARGE_SITE_CHARACTERS) return true;
  return false;
}

/** The log in one SQLite file, for one process. A commit is one row, so it cannot be seen in part. */
export class EmbeddedLog implements EventLog {
  private readonly file: HeldFile;
  private readonly copier: Copier;
  private readonly appends: SharedAppends;

  /** With `inspect`, the file is only read, and as much is read as there is of one that was cut short. */
  constructor(path: string, options: { inspect?: boolean } = {}) {
    this.file = new HeldFile(path, options);
    this.copier = new Copier(this.file);
    this.appends = new SharedAppends(this.file);
  }

  async append(site: string, expected: Revision, commits: Iterable<Commit>): Promise<Revision> {
    if (expected === EMPTY && isLarge(commits)) {
      const requireNew = () => this.file.read((sql) => requireHead(sql, site, EMPTY));
      return this.copier.replaceLog({ add: { site, commits }, check: requireNew });
    }
    return this.copier.admit(() => this.appendInPlace(site, expected, commits));
  }

  private async appendInPlace(site: string, expected: Revision, commits: Iterable<Commit>): Promise<Revision> {
    const plain: StoredRow[] = [];
    let revision = expected;
    for (const commit of commits) plain.push(await rowOfAnySize(site, ++revision, commit));
    const rows = await allAsStored(plain);
    if (needThread(rows))
      return this.file.writeOnThread(
        { site, revision },
        (sql) => requireHead(sql, site, expected),
        statementsFor(rows),
      );
    await this.appends.append(site, expected, rows);
    return revision;
  }

  takeTurn<T>(_site: string, _leaseMs: number, work: () => Promise<T>): Promise<T> {
    return work();
  }

  async *read(site: string, after: Revision): AsyncIterable<LoggedCommit> {
    let last: LoggedCommit | undefined;
    const ahead = new LookAhead();
    for (;;) {
      const found = await this.file.read((sql) => {
        if (last && sql.idAt.get(site, last.revision) !== last.commit.id) throw new SiteReplaced(site);
        const next = pageAfter(sql, site, last ?? after);
        return Array.isArray(next) ? next : { row: next, json: ahead.jsonOf(next, rowAfter(sql, next)) };
      });
      const page: LoggedCommit[] = Array.isArray(found)
        ? found
        : [await checkedLargeCommit(found.row, last ?? after, found.json)];
      last = page.at(-1);
      if (!last) return;
      yield* page;
    }
  }

  head(site: string): Promise<Revision> {
    return this.file.read((sql) => checkedHead(sql, site));
  }

  commitAt(site: string, revision: Revision): Promise<string | undefined> {
    return this.file.read((sql) => sql.idAt.get(site, revision));
  }

  sites(): Promise<string[]> {
    return this.file.read(sitesIn);
  }

  async rewrite(site: string, through: Revision, change: CommitChange): Promise<void> {
    const last = await this.commitAt(site, through);
    if (last === undefined) throw new RevisionMismatch(`No commit of ${site} ends at ${through}.`);
    let previous: LoggedCommit | Revision = EMPTY;
    await this.copier.replaceLog({
      check: async () => {
        if ((await this.commitAt(site, through)) !== last) throw new SiteReplaced(site);
      },
      change: async (row) => {
        if (row.site !== site || row.revision > through) return row;
        // The row is checked first, so that a new checksum never vouches for damage.
        previous = isLargeRow(row) ? await checkedLargeCommit(row, previous) : checkedCommit(expanded(row), previous);
        const changed = applyChange(change, previous.commit);
        if (changed === previous.commit) return row;
        return rowOfAnySize(site, row.revision, changed);
      },
    });
  }

  async deleteSite(site: string): Promise<void> {
    await this.replaceSite(site, []);
  }

  replaceSite(site: string, commits: Iterable<Commit>): Promise<Revision> {
    return this.copier.replaceLog({ without: site, add: { site, commits } });
  }

  /** One file holds every site. So if it has others, it was restored from a backup that is older than this site. */
  explainsLossOf(site: string): Promise<boolean> {
    return this.file.read((sql) => sitesIn(sql).length > 0 || sql.removedSites.all().includes(site));
  }

  /** Writes a copy of the log, with every commit that was appended before the call. Appends go on meanwhile. */
  copyTo(path: string, onProgress?: (commits: number) => void): Promise<void> {
    return this.copier.copyTo(path, onProgress);
  }

  /** How many of a site's commits have no checksum, because the first release wrote them. */
  uncheckedCommits(site: string): Promise<number> {
    return this.file.read((sql) => sql.countUnchecked.get({ site }) ?? 0);
  }

  /** What SQLite finds wrong with the file's structure. It reads all of the file without a pause. */
  structuralFaults(): Promise<string[]> {
    return this.file.read((_, { db }) =>
      db
        .prepare<[], string>('PRAGMA main.integrity_check(3)')
        .pluck()
        .all()
        .filter((line) => line !== 'ok'),
    );
  }

  /** No other process can write to this log, so there is nothing to tell. */
  watch(): Promise<void> {
    return Promise.resolve();
  }

  ping(): Promise<void> {
    return this.file.lock();
  }

  async close(): Promise<void> {
    await this.copier.stop(new LogUnavailable('The log is closed.'));
    await this.file.close();
  }
}
