import { statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { EmbeddedLog, EMPTY, LogDamaged } from '#event-log';
import { bulk, commitOf, commitsIn, eventually, SECRET, withoutSecret } from './commits.js';
import { scratchFolder } from './stores.js';

const article = `${SECRET} ${'Grüße, 世界 😀\r\n'.repeat(1000)}`;
const commits = [commitOf(0, ['short']), commitOf(1, [article]), commitOf(2, ['short'])];

let file, log;

/** Runs a statement on the closed file, and opens the log again. */
async function inFile(statement) {
  await log.close();
  const db = new Database(file);
  const prepared = db.prepare(statement);
  const rows = prepared.reader ? prepared.pluck().all() : prepared.run();
  db.close();
  log = new EmbeddedLog(file);
  return rows;
}

beforeEach(async () => {
  log = new EmbeddedLog((file = join(scratchFolder(), 'log.sqlite')));
  for (const [index, commit] of commits.entries()) await log.append('a', EMPTY + index, [commit]);
});
afterEach(() => log.close());

test('only a long commit is compressed, and it reads back the same', async () => {
  expect(await inFile('SELECT typeof(body) FROM commits')).toEqual(['text', 'blob', 'text']);
  expect(await commitsIn(log, 'a')).toEqual(commits);
});

test.each([
  ['cut short', 'substr(body, 1, 60)'],
  ['emptied', "x''"],
  ['overwritten', 'zeroblob(length(body))'],
])('a compressed commit that was %s is reported as damage', async (_, damaged) => {
  await inFile(`UPDATE commits SET body = ${damaged} WHERE revision = 1`);
  await expect(commitsIn(log, 'a')).rejects.toThrow(LogDamaged);
});

test('a rewrite changes what is inside a compressed commit, and compresses it again', async () => {
  await log.rewrite('a', 2, withoutSecret);
  expect(await commitsIn(log, 'a')).toEqual(commits.map(withoutSecret));
  expect(await inFile('SELECT typeof(body) FROM commits')).toEqual(['text', 'blob', 'text']);
});

test('the journal gives its space back once writes stop', async () => {
  const journalBytes = () => statSync(`${file}-wal`).size;
  for (let revision = 2; journalBytes() <= 500_000; revision++)
    await log.append('a', revision, [commitOf(revision + 1, ['short'])]);
  await eventually(() => expect(journalBytes()).toBeLessThan(100_000));
});

describe('large commits in a row', () => {
  const large = [3, 303, 603].map((after) => commitOf(after, [...bulk(299, 4000), { article }]));
  beforeEach(async () => {
    for (const [index, commit] of large.entries()) await log.append('a', 2 + index, [commit]);
  });

  test('read back the same, with the JSON of each event', async () => {
    const read = await commitsIn(log, 'a', 2);
    expect(read).toEqual(large);
    for (const { data, dataJson } of read.flatMap(({ events }) => events)) expect(dataJson).toBe(JSON.stringify(data));
  });

  test('give the reader all that is sound before a damaged one', async () => {
    await inFile('UPDATE commits SET body = CAST(substr(body, 1, 60) || substr(body, -8) AS BLOB) WHERE revision = 4');
    const reader = log.read('a', 2)[Symbol.asyncIterator]();
    expect((await reader.next()).value.commit).toEqual(large[0]);
    await expect(reader.next()).rejects.toThrow(LogDamaged);
  });

  test('do not hold what a rewrite took out while the one before was read', async () => {
    const reader = log.read('a', 2)[Symbol.asyncIterator]();
    await reader.next();
    await log.rewrite('a', 5, withoutSecret);
    expect((await reader.next()).value.commit).toEqual(withoutSecret(large[1]));
  });
});
