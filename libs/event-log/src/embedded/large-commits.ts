// To write or read a release of 50,000 changes in one go would stop every request for about a second. So the JSON of a
// large commit is made and parsed a line at a time. It is ordinary JSON, with line breaks between some events.
import { setImmediate } from 'node:timers/promises';
import type { Commit, Revision, StoredEvent } from '../event-log.js';
import type { ThreadStatement } from '../sqlite-thread.js';
import { Checksum, checksumAside, rowOf } from './checksums.js';
import { jsonOfEvent, openingOf, withDataJson } from './commit-json.js';
import { compressed, sizeOf } from './compressed-rows.js';
import type { StoredRow } from './tables.js';

const LINE_CHARACTERS = 512 << 10;
const LINE_BREAK = 0x0a;
/** A commit of no more events than this is written whole. */
const FEW_EVENTS = 8;
const MOST_BYTES_WRITTEN_HERE = 2 << 20;

/** Each line but the last ends with its line break. A commit that fits one line has none. */
function* linesOf(commit: Commit): Generator<string, undefined> {
  let [opening, line] = [openingOf(commit), ''];
  for (const event of commit.events) {
    if (line.length >= LINE_CHARACTERS) {
      if (opening) yield `${opening}\n`;
      yield `${line},\n`;
      opening = line = '';
    }
    line += (line && ',') + jsonOfEvent(event);
  }
  yield `${opening}${line}]}`;
}

async function rowInLines(site: string, revision: Revision, commit: Commit): Promise<StoredRow> {
  const key = { site, revision, id: commit.id };
  const [checksum, lines] = [new Checksum(key), linesOf(commit)];
  const first = lines.next().value ?? '';
  if (!first.endsWith('\n')) return { ...key, body: first, checksum: checksum.add(first).end() };
  // Another thread compresses each line while this one makes the next.
  async function* pieces() {
    for (let line: string | undefined = first; line !== undefined; line = lines.next().value) {
      const piece = Buffer.from(line);
      checksum.add(piece);
      yield piece;
      await setImmediate();
    }
  }
  const body = await compressed(pieces());
  return { ...key, body, checksum: checksum.end() };
}

export const rowOfAnySize = (site: string, revision: Revision, commit: Commit): StoredRow | Promise<StoredRow> =>
  (commit.events.length > FEW_EVENTS ? rowInLines : rowOf)(site, revision, commit);

/** Whether storing the rows would take too long for the thread that answers requests. */
export const needThread = (rows: StoredRow[]): boolean => rows.some((row) => row.body.length > MOST_BYTES_WRITTEN_HERE);

/** The transaction that stores the rows durably, for another thread to run. */
export function statementsFor(rows: StoredRow[]): ThreadStatement[] {
  const inserts = rows.flatMap(({ site, revision, id, body, checksum }): ThreadStatement[] => {
    // The bytes are copied, since a Buffer may share its memory with others.
    const value = typeof body === 'string' ? body : [new Uint8Array(body).buffer];
    return [
      ['INSERT INTO commits VALUES (?, ?, ?, ?)', site, revision, id, value],
      ['INSERT INTO checksums VALUES (?, ?, ?)', site, revision, checksum ?? ''],
    ];
  });
  return [['PRAGMA synchronous = FULL'], ['BEGIN IMMEDIATE'], ...inserts, ['COMMIT'], ['PRAGMA wal_checkpoint']];
}

export const isLargeRow = (row: StoredRow): boolean => sizeOf(row) > LINE_CHARACTERS;

/** The commit in JSON that has line breaks; `undefined` if a line cannot be parsed. */
async function commitInLines(json: Buffer): Promise<Commit | undefined> {
  let start = json.indexOf(LINE_BREAK) + 1;
  try {
    const commit = JSON.parse(`${json.toString('utf8', 0, start)}]}`) as Commit;
    while (start < json.length) {
      const end = json.indexOf(LINE_BREAK, start) + 1 || json.length;
      // The last line ends with `]}`, and every other with a comma and its line break.
      const text = json.toString('utf8', start, end - 2);
      for (const event of withDataJson(JSON.parse(`[${text}]`) as StoredEvent[], text)) commit.events.push(event);
      start = end;
      await setImmediate();
    }
    return commit;
  } catch {
    return undefined;
  }
}

/** The commit in a row that has this JSON; `undefined` if that is not in lines, or not as it was written. */
export async function parseLines(row: StoredRow, json: Buffer): Promise<Commit | undefined> {
  if (!json.includes(LINE_BREAK)) return undefined;
  const [checksum, commit] = await Promise.all([checksumAside(row, json), commitInLines(json)]);
  return checksum === row.checksum ? commit : undefined;
}
