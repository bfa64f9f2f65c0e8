import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SiteViews } from '#views';
import { JournalKeeper } from './journal-keeper.js';
import { JournalRoom, OWN_PAGES, SHARED_PAGES } from './journal-room.js';

const PAGE_BYTES = 4096;

let folder, views, keeper, otherSites;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'galley-'));
  views = new SiteViews('blog', join(folder, 'site-blog.sqlite'));
  keeper = new JournalKeeper(views);
  otherSites = new JournalRoom();
});

afterEach(async () => {
  await keeper.stop();
  otherSites.giveBack();
  views.close();
  rmSync(folder, { recursive: true });
});

/** Writes about a thousand pages, ten at a time, and gives the length that the journal's file has then. */
async function journalAfterWrites() {
  for (let commit = 0; commit < 100; commit++) {
    views.writer.run('INSERT INTO index_plans VALUES (?, ?)', `type-${commit}`, 'x'.repeat(10 * PAGE_BYTES));
    await keeper.afterCommit();
  }
  return statSync(`${views.file}-wal`).size / PAGE_BYTES;
}

const takeAllRoom = () => otherSites.growTo(OWN_PAGES + SHARED_PAGES);

test('a journal grows long while there is room', async () => {
  expect(await journalAfterWrites()).toBeGreaterThan(1000);
});

test('a journal is kept short while other sites have all the room', async () => {
  expect(takeAllRoom()).toBe(true);
  expect(await journalAfterWrites()).toBeLessThan(OWN_PAGES + 30);
});

test.each([
  ['closes', () => keeper.stop()],
  ['is idle', () => keeper.empty()],
])('a site gives its room back when it %s', async (_, rest) => {
  await journalAfterWrites();
  expect(takeAllRoom()).toBe(false);
  await rest();
  expect(takeAllRoom()).toBe(true);
});
