import { join } from 'node:path';
import { jest } from '@jest/globals';
import { EmbeddedLog, EMPTY, LogUnavailable, RevisionMismatch } from '#event-log';
import { commitOf, commitsIn } from './commits.js';
import { scratchFolder } from './stores.js';

const SITES = ['a', 'b', 'c'];
const [first, second] = [commitOf(0, ['first']), commitOf(1, ['second'])];

let log;

beforeEach(async () => {
  log = new EmbeddedLog(join(scratchFolder(), 'log.sqlite'));
  for (const site of SITES) await log.append(site, EMPTY, [first]);
});
afterEach(() => log.close());

const commitsOfEach = () => Promise.all(SITES.map((site) => commitsIn(log, site)));

test('sites that append at the same moment share one transaction', async () => {
  const write = jest.spyOn(log.file, 'write');
  expect(await Promise.all(SITES.map((site) => log.append(site, 0, [second])))).toEqual([1, 1, 1]);
  expect(write).toHaveBeenCalledTimes(1);
  expect(await commitsOfEach()).toEqual(SITES.map(() => [first, second]));
});

test('an append that expects another revision fails alone', async () => {
  const outcomes = await Promise.allSettled([
    log.append('a', 0, [second]),
    log.append('b', 7, [second]),
    log.append('c', 0, [second]),
    log.append('c', 0, [commitOf(1, ['rival'])]),
  ]);
  const refused = expect.any(RevisionMismatch);
  expect(outcomes.map(({ value, reason }) => value ?? reason)).toEqual([1, refused, 1, refused]);
  expect(await commitsOfEach()).toEqual([[first, second], [first], [first, second]]);
});

test('if the transaction fails, every append in it fails, and none is stored', async () => {
  await log.file.read((_, { db }) => db.pragma('max_page_count = 1'));
  const many = Array.from({ length: 50 }, (_, index) => commitOf(index + 1, ['x'.repeat(2000)]));
  const outcomes = await Promise.allSettled([log.append('a', 0, [second]), log.append('b', 0, many)]);
  expect(outcomes.map(({ reason }) => reason)).toEqual([expect.any(LogUnavailable), expect.any(LogUnavailable)]);
  expect(await commitsOfEach()).toEqual(SITES.map(() => [first]));
});
