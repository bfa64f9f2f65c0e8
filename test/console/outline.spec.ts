import { HOUR, useGalley } from '#test/kit/galley';

const galley = await useGalley();
const w = { workspace: 'w' };

/** Each entry as text: `+` has children, brackets are not shown, and the change follows a colon. */
const level = async (caller, params?) =>
  (await caller.list('ListOutline', { limit: 2, ...params }))
    .map(
      ({ title, shown, hasChildren, change }) =>
        `${shown ? title : `(${title})`}${hasChildren ? '+' : ''}${change ? `:${change}` : ''}`,
    )
    .join(' ');

async function siteWithDrafts() {
  const site = await galley.newSite();
  for (const [id, parent] of [['a'], ['a1', 'a'], ['b'], ['c']]) await site.page(id, parent);
  await site.save({ id: 'b', fields: { title: 'b2' } });
  await site.save({ id: 'unborn', type: 'page', parent: 'c', fields: { title: 'unborn' } });
  return site;
}

test('lists a level of live, with what is unpublished only for those who may read it', async () => {
  const site = await siteWithDrafts();
  expect([await level(site), await level(site, { parent: 'c' })]).toEqual(['a+ b c+', '(unborn)']);
  expect([await level(site.anonymous), await level(site.anonymous, { parent: 'c' })]).toEqual(['a+ b c', '']);
});

test('says how the drafts differ from live', async () => {
  const site = await siteWithDrafts();
  expect(await level(site, { drafts: true })).toBe('a+ b2:modified c+');
  expect(await level(site, { drafts: true, parent: 'c' })).toBe('unborn:new');
});

test("keeps a workspace's deletions in their place, and marks its other changes", async () => {
  const site = await siteWithDrafts();
  await site.send('DeleteItem', { ...w, id: 'a', recursive: true });
  await site.send('MoveItem', { ...w, id: 'c', first: true });
  await site.save({ ...w, id: 'b', fields: { title: 'b3' } });
  await site.save({ ...w, id: 'd', type: 'page', fields: { title: 'd' } });
  expect(await level(site, w)).toBe('c+:moved (a)+:deleted b3:modified d:new');
  expect(await level(site, { ...w, parent: 'a' })).toBe('(a1):deleted');
  expect(await level(site, { ...w, parent: 'c' })).toBe('(unborn)');
  expect(await level(site, { ...w, language: 'de', fallback: false })).toBe(
    '(c)+:moved (a)+:deleted (b3):modified (d):new',
  );
  expect(await level(site, { pathTo: 'd' })).toBe('');
});

test('lists the past and the future', async () => {
  const site = await galley.newSite();
  const { position } = await site.page('old');
  await site.send('DeleteItem', { id: 'old' });
  await site.save({ ...w, id: 'soon', type: 'page', fields: { title: 'soon' } });
  await site.send('ScheduleWorkspace', { ...w, at: galley.in(HOUR) });
  expect([
    await level(site, { at: position }),
    await level(site),
    await level(site, { at: galley.in(2 * HOUR) }),
  ]).toEqual(['old', '', 'soon']);
});

test('gives the path to an item, less the pages that the caller may not see', async () => {
  const site = await galley.newSite();
  for (const [id, parent] of [['a'], ['b', 'a'], ['c', 'b']]) await site.page(id, parent);
  await site.send('SetPermissions', {
    id: 'b',
    inherit: false,
    grants: [{ to: 'role:Anonymous', permissions: ['view'], scope: 'children' }],
  });
  expect(await level(site, { pathTo: 'c' })).toBe('a+ b+ c');
  expect(await level(site.anonymous, { pathTo: 'c' })).toBe('a c');
  expect([await level(site.anonymous, { pathTo: 'b' }), await level(site, { pathTo: 'none' })]).toEqual(['', '']);
  expect((await site.refusalOf('ListOutline', { parent: 'a', pathTo: 'c' })).code).toBe('ValidationFailed');
});

test('cuts a long title between characters', async () => {
  const site = await galley.newSite();
  await site.page('a', undefined, { title: `x${'😀'.repeat(200)}` });
  expect(await level(site)).toBe(`x${'😀'.repeat(99)}`);
});

test.each([[undefined], [['Saved', 'Published']]])('reads events of the types %j newest first', async (types) => {
  const site = await siteWithDrafts();
  const forwards = await site.list('ReadEvents', { types, after: 9 });
  expect(forwards.length).toBeGreaterThan(6);
  expect(await site.list('ReadEvents', { types, after: 9, newestFirst: true, limit: 3 })).toEqual(forwards.reverse());
});
