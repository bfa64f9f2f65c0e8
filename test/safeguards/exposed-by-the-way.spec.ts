// Commands that are about one thing, and would expose another by the way.
import { HOUR, useGalley, warningCodes } from '#test/kit/galley';

const galley = await useGalley();
const w = { workspace: 'w' };
let site;

beforeEach(async () => {
  site = await galley.newSite();
});

const schedule = (data, hours = 1) => site.save({ action: 'Schedule', startPublish: galley.in(hours * HOUR), ...data });

describe("calling off a page's first publication", () => {
  beforeEach(async () => {
    await schedule({ id: 'launch', type: 'page' });
    await site.record('price', 'launch');
  });

  test.each([
    ['SaveContent', { version: 1, action: 'CheckIn' }],
    ['DeleteVersion', { version: 1 }],
    ['UnpublishContent', {}],
  ])('by %s warns that its records are live', async (name, data) => {
    await site.save({ id: 'launch', forceNewVersion: true });
    expect(await site.anonymous.title('price')).toBeUndefined();
    expect(warningCodes(await site.send(name, { id: 'launch', ...data }))).toEqual(['StillLiveBelow']);
    expect(await site.anonymous.title('price')).toBe('price');
  });

  test('does not warn if it is published, rescheduled, or has another schedule', async () => {
    expect(warningCodes(await schedule({ id: 'launch', version: 1 }, 2))).toEqual([]);
    await schedule({ id: 'launch', forceNewVersion: true }, 3);
    expect(warningCodes(await site.save({ id: 'launch', version: 1, action: 'CheckIn' }))).toEqual([]);
    expect(warningCodes(await site.save({ id: 'launch', version: 2, action: 'Publish' }))).toEqual([]);
  });
});

test.each(['DeleteItem', 'UnpublishContent'])('%s warns if a schedule needs the item', async (name) => {
  const fields = { needs: { type: 'reference', strict: true }, likes: { type: 'reference' } };
  await site.send('DefineType', { type: 'post', kind: 'page', fields });
  for (const id of ['needed', 'liked']) await site.page(id);
  await schedule({ id: 'launch', type: 'post', fields: { needs: 'needed', likes: 'liked' } });
  expect(warningCodes(await site.send(name, { id: 'liked' }))).toEqual([]);
  expect(warningCodes(await site.send(name, { id: 'needed' }))).toEqual(['ScheduleAtRisk']);
});

describe('undoing a release that changed permissions', () => {
  const publicTitles = async () => [await site.anonymous.title('page'), await site.anonymous.title('sub')];

  /** A release that rewrites `page` and its subpage, and changes whether `page` inherits. */
  async function release(inherit, mode?) {
    await site.page('page', undefined, { title: 'old' });
    await site.page('sub', 'page', { title: 'old' });
    await site.send('SetPermissions', { id: 'page', inherit: !inherit });
    for (const id of ['page', 'sub']) await site.save({ id, fields: { title: 'new' }, ...w });
    await site.send('SetPermissions', { id: 'page', version: 2, inherit });
    return site.send('PublishWorkspace', { ...w, mode });
  }

  test('by a second swap shows the public nothing that was closed to it', async () => {
    expect(warningCodes(await release(true, 'swap'))).toEqual(['NotReverted', 'NotReverted']);
    await site.send('PublishWorkspace', { ...w, mode: 'swap' });
    expect(await publicTitles()).toEqual(['new', 'new']);
  });

  test('brings back the old content once the page is closed again', async () => {
    const revert = { release: (await release(true)).release, ...w };
    expect((await site.send('RevertRelease', revert)).count).toBe(0);
    await site.send('SetPermissions', { id: 'page', inherit: false });
    expect((await site.send('RevertRelease', revert)).count).toBe(2);
    await site.send('PublishWorkspace', w);
    expect([await site.title('page'), await publicTitles()]).toEqual(['old', [undefined, undefined]]);
  });

  test('says that a page which the release closed stays closed', async () => {
    const reverted = await site.send('RevertRelease', { release: (await release(false)).release, ...w });
    expect([reverted.count, warningCodes(reverted)]).toEqual([2, ['NotReverted']]);
  });
});
