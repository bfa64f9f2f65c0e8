import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deleteViews, SiteViews, unsyncedMarkOf } from '#views';
import { SyncPause } from './sync-pause.js';

let folder, views, pause, now;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'galley-'));
  views = new SiteViews('blog', join(folder, 'site-blog.sqlite'));
  now = 0;
  pause = new SyncPause(views, () => now);
});

afterEach(async () => {
  views.close();
  await pause.release();
  rmSync(folder, { recursive: true });
});

const state = () => ({
  synced: views.writer.db.pragma('synchronous', { simple: true }) > 0,
  marked: existsSync(unsyncedMarkOf(views.file)),
});
const USUAL = { synced: true, marked: false };
const PAUSED = { synced: false, marked: true };

function fillJournalIn(seconds) {
  pause.noteJournal(10, false);
  now += seconds * 1000;
  pause.noteJournal(6000, true);
  return pause.adjust();
}

test('a journal that fills slowly stays synced', async () => {
  await fillJournalIn(11);
  expect(state()).toEqual(USUAL);
});

test('one large commit is no reason to pause', async () => {
  pause.noteJournal(6000, true);
  await pause.adjust();
  expect(state()).toEqual(USUAL);
});

test('syncs stop only once the mark is there, and the mark goes only after they are back', async () => {
  const beginning = fillJournalIn(1);
  expect(state().synced).toBe(true);
  await beginning;
  expect(state()).toEqual(PAUSED);
  const ending = pause.end();
  expect(state()).toEqual({ synced: true, marked: true });
  await ending;
  expect(state()).toEqual(USUAL);
});

test('the pause lasts while the site is busy, and ends when it has not been for ten seconds', async () => {
  for (let round = 0; round < 3; round++) await fillJournalIn(9);
  expect(state()).toEqual(PAUSED);
  now += 10_000;
  await pause.adjust();
  expect(state().synced).toBe(true);
  await pause.end();
  expect(state()).toEqual(USUAL);
});

test('a new pause waits until the last has ended, which would otherwise take its mark away', async () => {
  await fillJournalIn(1);
  const ending = pause.end();
  await Promise.all([fillJournalIn(1), ending]);
  expect(state()).toEqual(USUAL);
  await pause.adjust();
  expect(state()).toEqual(PAUSED);
});

test('if the mark cannot be written, syncs go on', async () => {
  mkdirSync(unsyncedMarkOf(views.file));
  await fillJournalIn(1);
  expect(state().synced).toBe(true);
});

test('after a sync has failed, the mark stays until the views are deleted', async () => {
  await fillJournalIn(1);
  renameSync(`${views.file}-wal`, join(folder, 'aside'));
  await pause.end();
  renameSync(join(folder, 'aside'), `${views.file}-wal`);
  await fillJournalIn(1);
  await pause.end();
  expect(state()).toEqual({ synced: true, marked: true });
  deleteViews(views.file);
  expect(state().marked).toBe(false);
});
