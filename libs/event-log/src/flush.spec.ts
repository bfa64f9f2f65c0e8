import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { flushWhile } from './flush.js';

const folder = mkdtempSync(join(tmpdir(), 'galley-'));
const file = join(folder, 'large');
writeFileSync(file, '');
const sample = await open(file);
await sample.close();
const handles = Object.getPrototypeOf(sample);

afterEach(() => jest.restoreAllMocks());
afterAll(() => rmSync(folder, { recursive: true }));

/** Work that ends once the file has been synced for the first time, which then has the given outcome. */
const untilFirstSync = (outcome) => () =>
  new Promise((resolve) => jest.spyOn(handles, 'datasync').mockImplementation(() => (resolve(), outcome())));

test('the file is synced during the work, and again after it', async () => {
  const sync = jest.spyOn(handles, 'sync');
  await flushWhile(
    file,
    untilFirstSync(async () => expect(sync).not.toHaveBeenCalled()),
  );
  expect(sync).toHaveBeenCalledTimes(1);
});

test('a sync that failed on the way counts, though the last one would succeed', async () => {
  const work = untilFirstSync(() => Promise.reject(new Error('EIO')));
  await expect(flushWhile(file, work)).rejects.toThrow('EIO');
});

test('a failure of the work is passed on', async () => {
  await expect(flushWhile(file, () => Promise.reject(new Error('stopped')))).rejects.toThrow('stopped');
});
