import { EMPTY, LogDamaged, RevisionMismatch, type Commit, type LoggedCommit, type Revision } from '../event-log.js';
import { checksumOf } from './checksums.js';
import { commitIn } from './commit-json.js';
import { expanded, jsonAside, sizeOf } from './compressed-rows.js';
import { isLargeRow, parseLines } from './large-commits.js';
import { codeOf } from './failures.js';
import { PAGE_CHARACTERS, type Row, type Statements, type StoredRow } from './tables.js';

/** How far a reader has come: the last commit that it read, or else the revision that it starts after. */
type Reached = LoggedCommit | Revision;

const revisionOf = (last: Reached) => (typeof last === 'object' ? last.revision : last);

function damaged(site: string, last: Reached, fault: string, cause?: unknown): LogDamaged {
  const where =
    typeof last === 'object'
      ? `after position ${last.commit.position}`
      : last === EMPTY
        ? 'at position 1'
        : `after its first ${last + 1} commits`;
  return new LogDamaged(`The log of ${site} is damaged ${where}: ${fault}. Restore it from a backup.`, { cause });
}

function parse({ id, body }: Row): Commit | undefined {
  try {
    const commit = commitIn(body);
    return commit.id === id && Array.isArray(commit.events) ? commit : undefined;
  } catch {
    return undefined;
  }
}

/** The commit in a row, provided that it is the one to follow `last` and is as it was written. */
export function checkedCommit(row: Row, last: Reached): LoggedCommit {
  const { site, revision, checksum } = row;
  if (revision !== revisionOf(last) + 1) {
    throw damaged(site, last, 'the next commit is missing');
  }
  const commit = checksum === null || checksum === checksumOf(row) ? parse(row) : undefined;
  if (!commit) throw damaged(site, last, 'the next commit was altered');
  return { commit, revision };
}

/** Like `checkedCommit`, but with pauses, for a row that `pageAfter` has left unparsed. */
export async function checkedLargeCommit(
  row: StoredRow,
  last: Reached,
  expanding = jsonAside(row),
): Promise<LoggedCommit> {
  const json = await expanding;
  const commit = row.revision === revisionOf(last) + 1 ? await parseLines(row, json) : undefined;
  // If anything is amiss, the usual check says what.
  return commit ? { commit, revision: row.revision } : checkedCommit({ ...row, body: String(json) }, last);
}

/** The revision of a site's last commit, provided that none was cut off its end. */
export function checkedHead(sql: Statements, site: string, lastRead?: Reached): Revision {
  const head = sql.lastCommit.get(site) ?? EMPTY;
  if ((sql.lastChecksum.get(site) ?? EMPTY) <= head) return head;
  throw damaged(site, lastRead ?? head, 'the commits that followed are missing');
}

export function requireHead(sql: Statements, site: string, expected: Revision): void {
  const head = checkedHead(sql, site);
  if (head !== expected) throw new RevisionMismatch(`The log of ${site} is at ${head}, not ${expected}.`);
}

/**
 * The next commits of a site, and none at its end. A page stops short of damage, so that a reader gets all that is
 * sound before it is told. A large commit comes alone, as its row, for `checkedLargeCommit`.
 */
export function pageAfter(sql: Statements, site: string, last: Reached): LoggedCommit[] | StoredRow {
  const page: LoggedCommit[] = [];
  let size = 0;
  try {
    for (const row of sql.rowsOfSite.iterate(site, revisionOf(last))) {
      if (isLargeRow(row)) return page.length ? page : row;
      page.push(checkedCommit(expanded(row), page.at(-1) ?? last));
      if ((size += sizeOf(row)) >= PAGE_CHARACTERS) break;
    }
    if (page.length === 0) checkedHead(sql, site, last);
  } catch (error) {
    if (page.length > 0) return page;
    throw codeOf(error).startsWith('SQLITE_CORRUPT')
      ? damaged(site, last, 'the file is cut short or broken', error)
      : error;
  }
  return page;
}

/** The site's next row, unchecked. If it cannot be read, `pageAfter` says so when its turn comes. */
export function rowAfter(sql: Statements, { site, revision }: StoredRow): StoredRow | undefined {
  try {
    return sql.rowsOfSite.get(site, revision);
  } catch {
    return undefined;
  }
}
