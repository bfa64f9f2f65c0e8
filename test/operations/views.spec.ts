import {
  closeSync,
  copyFileSync,
  openSync,
  readdirSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { EVENT_FORMAT } from '#contracts';
import { openLog } from '#event-log';
import { commitOf, eventually, readAll } from '#test/event-log/commits';
import { ROOT, useGalley } from '#test/kit/galley';
import { cli } from './processes.js';

const galley = await useGalley();
const fileOf = ({ id }) => join(galley.data, 'views', `site-${id}.sqlite`);

async function siteWith(...pages) {
  const site = await galley.newSite();
  for (const id of pages) await site.page(id);
  return site;
}

async function whileStopped(work) {
  await galley.app.close();
  try {
    return await work();
  } finally {
    await galley.start();
  }
}

function inViews(site, work) {
  const db = new Database(fileOf(site));
  try {
    return work(db);
  } finally {
    db.close();
  }
}

/** Overwrites the first page of one table, which SQLite notices only when it reads that table. */
function spoilTable(site, table) {
  const [page, size] = inViews(site, (db) => [
    db.prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').pluck().get(table),
    db.pragma('page_size', { simple: true }),
  ]);
  const file = openSync(fileOf(site), 'r+');
  writeSync(file, Buffer.alloc(size, 0xff), 0, size, (page - 1) * size);
  closeSync(file);
}

describe('views are rebuilt by themselves', () => {
  test.each([
    ['are no database', (site) => writeFileSync(fileOf(site), 'not a database, '.repeat(100))],
    ['are cut short', (site) => truncateSync(fileOf(site), statSync(fileOf(site)).size / 2)],
    ['are empty', (site) => writeFileSync(fileOf(site), '')],
    ['have another schema', (site) => inViews(site, (db) => db.pragma('user_version = 9999'))],
    ['have a damaged checkpoint', (site) => spoilTable(site, 'checkpoint')],
    [
      'were being written without syncs, and have lost rows',
      (site) => {
        inViews(site, (db) => db.exec("DELETE FROM items WHERE id = 'b'"));
        writeFileSync(`${fileOf(site)}-unsynced`, '');
      },
    ],
    ['come from another log', (site, other) => copyFileSync(fileOf(other), fileOf(site))],
  ])('before they are used, when they %s', async (_, spoil) => {
    const [site, other] = [await siteWith('a', 'b'), await siteWith('x', 'y')];
    await whileStopped(() => spoil(site, other));
    expect(await site.children()).toEqual(['a', 'b']);
  });

  test('and the log says when that is done', async () => {
    const site = await siteWith('a');
    await whileStopped(() => writeFileSync(`${fileOf(site)}-unsynced`, ''));
    await site.children();
    await eventually(() =>
      expect(galley.logged.filter((line) => line.site === site.id).map(({ message }) => message)).toEqual([
        expect.stringContaining('its views are rebuilt'),
        expect.stringContaining('complete again'),
      ]),
    );
  });

  test.each([
    ['a query', (site) => site.refusalOf('GetItem', { id: 'a' })],
    ['a command', (site) => site.refusal('SaveContent', { id: 'c', type: 'page' })],
  ])('when %s runs into damage', async (_, refusalOf) => {
    const site = await siteWith('a', 'b');
    await whileStopped(() => spoilTable(site, 'items'));

    expect(await refusalOf(site)).toMatchObject({ code: 'Unavailable', detail: expect.stringContaining('rebuilding') });
    await site.page('c');
    expect(await site.children()).toEqual(['a', 'b', 'c']);
    expect(galley.logged).toContainEqual(
      expect.objectContaining({ site: site.id, message: expect.stringContaining('rebuilt') }),
    );
  });

  test('and views of a site that the log does not have are dropped', async () => {
    const other = await siteWith('x');
    await whileStopped(() => copyFileSync(fileOf(other), fileOf({ id: 'ghost' })));
    expect((await galley.connect('ghost', ROOT).refusalOf('GetItem', { id: 'x' })).code).toBe('NotFound');
    expect(readdirSync(join(galley.data, 'views'))).not.toContain('site-ghost.sqlite');
  });
});

test('galley verify finds views that differ from the log, and galley rebuild mends them', async () => {
  const [sound, edited, damaged, foreign] = [
    await siteWith('a'),
    await siteWith('a'),
    await siteWith('a'),
    await siteWith('a'),
  ];
  const ids = [sound, edited, damaged, foreign].map(({ id }) => id);
  const run = (command) => cli([command, ...ids], galley);
  expect(await run('rebuild')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in use by another Galley'),
  });

  await whileStopped(async () => {
    inViews(edited, (db) => db.exec(`UPDATE contents SET body = '{"title":"z"}'`));
    // The order of a record's keys is no difference.
    inViews(sound, (db) => db.exec("UPDATE items SET body = json_set(json_remove(body, '$.id'), '$.id', id)"));
    spoilTable(damaged, 'items');
    copyFileSync(fileOf(sound), fileOf(foreign));
    const { status, stdout } = await run('verify');
    expect(status).toBe(1);
    expect(stdout.trim().split('\n')).toEqual([
      `${sound.id}: 10 events. The views agree.`,
      expect.stringContaining('the table contents differs (rows missing: 1, unexpected: 1)'),
      expect.stringContaining('the file is damaged'),
      expect.stringContaining(`built from another log. Mend them with: galley rebuild ${foreign.id}`),
    ]);

    expect((await run('rebuild')).stdout).toBe(ids.map((id) => `Rebuilt ${id}: 10 events.\n`).join(''));
    expect((await run('verify')).status).toBe(0);
  });
  expect(await edited.title('a')).toBe('a');
  expect(readdirSync(join(galley.data, 'views')).filter((name) => /scratch|building/.test(name))).toEqual([]);
});

test('a site whose log has a newer format is refused with the reason, and the others are served', async () => {
  const [newer, other] = [await siteWith('a'), await siteWith('a')];
  const advice = `holds events of format 99, and this Galley reads up to ${EVENT_FORMAT}. Upgrade Galley.`;
  await whileStopped(async () => {
    const log = await openLog({ data: galley.data });
    const { commit, revision } = (await readAll(log, newer.id)).at(-1);
    await log.append(newer.id, revision, [commitOf(commit.position, [{}], { format: 99 })]);
    await log.close();
    expect(await cli(['rebuild', newer.id], galley)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(advice),
    });
  });

  const refusal = { code: 'Unavailable', detail: expect.stringContaining(advice) };
  expect(await newer.refusalOf('GetItem', { id: 'a' })).toMatchObject(refusal);
  expect(await newer.refusal('SaveContent', { id: 'a' })).toMatchObject(refusal);
  expect(await other.title('a')).toBe('a');
});
