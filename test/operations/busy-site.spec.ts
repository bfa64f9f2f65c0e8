// The views of a very busy site go without syncs, and a file beside them says so.
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '#test/event-log/commits';
import { range, testBed } from './processes.js';

const bed = testBed();
afterEach(() => bed.end());

async function busySite() {
  const server = await bed.node();
  const site = await server.newSite();
  const isMarked = () => existsSync(join(server.data, 'views', `site-${site.id}.sqlite-unsynced`));
  const ids = [];
  while (!isMarked() && ids.length < 400) {
    const next = range(8).map((index) => `p${ids.length + index}`);
    const save = (id) =>
      site.save({ id, type: 'page', fields: { title: id, body: randomBytes(400_000).toString('base64') } });
    await Promise.all(next.map(save));
    ids.push(...next);
  }
  expect(isMarked()).toBe(true);
  return { server, site, ids, isMarked };
}

test('the mark goes once the site is idle', async () => {
  const { isMarked } = await busySite();
  await eventually(() => expect(isMarked()).toBe(false));
}, 60_000);

test('a kill leaves the mark, and the next start rebuilds the views with every write', async () => {
  const { server, site, ids, isMarked } = await busySite();
  await server.stop();
  expect(isMarked()).toBe(true);
  await server.start();
  const drafts = await site.list('ListItems', { drafts: true, select: 'title' });
  expect(drafts.map(({ id }) => id).sort()).toEqual(ids.sort());
  expect(isMarked()).toBe(false);
}, 60_000);

test('an orderly stop leaves no mark', async () => {
  const { server, isMarked } = await busySite();
  await server.stop('SIGTERM');
  expect(isMarked()).toBe(false);
}, 60_000);
