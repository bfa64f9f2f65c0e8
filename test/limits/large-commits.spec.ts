import { randomBytes, randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { EmbeddedLog, EMPTY, LogDamaged, RevisionMismatch } from '#event-log';
import { scratchFolder } from '../kit/server.js';

const commitOf = (count, text) => ({
  id: randomUUID(),
  format: 2,
  time: '2030-01-01T00:00:00.000Z',
  actor: 'eve',
  position: count,
  events: Array.from({ length: count }, () => ({ id: randomUUID(), type: 'Saved', data: { text } })),
  receipt: { key: 'k', fingerprint: 'f', result: { events: [] } },
});

let folder, file, log;
const [small, large] = [commitOf(20, 'small'), commitOf(300, 'æ\n"]},😀\ud800'.repeat(500))];
async function stored(site) {
  const commits = [];
  for await (const { commit } of log.read(site, EMPTY)) commits.push(commit);
  return commits;
}

beforeEach(async () => {
  file = join((folder = scratchFolder()), 'log.sqlite');
  log = new EmbeddedLog(file);
  await log.append('a', EMPTY, [small]);
});
afterEach(async () => {
  await log.close();
  rmSync(folder, { recursive: true });
});

test('a large commit is stored whole beside other appends, as the gzip of ordinary JSON', async () => {
  const appends = [log.append('a', 0, [large, small]), log.append('b', EMPTY, [small])];
  expect(await Promise.all(appends)).toEqual([2, 0]);
  await expect(log.append('a', 0, [large])).rejects.toThrow(RevisionMismatch);
  await log.append('a', 2, [small]);
  expect(await stored('a')).toEqual([small, large, small, small]);

  await log.close();
  const db = new Database(file);
  const body = String(gunzipSync(db.prepare('SELECT body FROM commits WHERE revision = 1').pluck().get()));
  db.close();
  expect([JSON.parse(body), body.includes('\n')]).toEqual([large, true]);
});

test.each([
  ['a few', () => large],
  ['over eight', () => commitOf(90, 'æ'.repeat(50_000))],
])('a commit of %s megabytes that was altered is noticed', async (_size, commit) => {
  await log.append('a', 0, [commit()]);
  await log.close();
  new Database(file)
    .function('altered', (body) => gzipSync(String(gunzipSync(body)).replace('æ', 'ø')))
    .exec('UPDATE commits SET body = altered(body) WHERE revision = 1')
    .close();
  log = new EmbeddedLog(file);
  await expect(stored('a')).rejects.toThrow(LogDamaged);
});

test('a commit that stays large when compressed is written by another thread, while other appends wait', async () => {
  const dense = commitOf(9, randomBytes(300_000).toString('base64'));
  expect(await Promise.all([log.append('a', 0, [dense, small]), log.append('b', EMPTY, [small])])).toEqual([2, 0]);
  expect(await stored('a')).toEqual([small, dense, small]);
});
