import { LIMITS } from '#contracts';
import { useGalley } from '#test/kit/galley';

const galley = await useGalley();
const site = await galley.newSite();
const IDS = Array.from({ length: 40 }, (_, n) => `p${String(99 - n)}`);
await site.page('top');
for (const id of IDS) await site.page(id, 'top');
await site.record('text', 'p99');

test('children page in sibling order, and other lists by id', async () => {
  expect(await site.children('top', { limit: 7 })).toEqual(IDS);
  expect(await site.children(undefined, { type: 'page', limit: 7 })).toEqual([...IDS.toReversed(), 'top']);
  expect(await site.children(undefined, { kind: 'record' })).toEqual(['text']);
});

test("a workspace's arrivals take their places in the pages", async () => {
  await site.send('MoveItem', { id: 'p60', after: 'p99', workspace: 'w' });
  await site.save({ id: 'new', type: 'page', after: 'p80', workspace: 'w' });
  expect(await site.children('top', { workspace: 'w', limit: 3 })).toEqual([
    'p99',
    'p60',
    ...IDS.slice(1, 20),
    'new',
    ...IDS.slice(20, 39),
  ]);
});

test('the last page has no next, even when it is full', async () => {
  expect((await site.ask('ListItems', { parent: 'top', limit: 40 })).next).toBeNull();
});

test('events page by position, of the types asked for', async () => {
  const all = await site.events();
  const types = ['Published', 'SiteCreated', 'Created'];
  expect(await site.list('ReadEvents', { types, limit: 9 })).toEqual(all.filter(({ type }) => types.includes(type)));
});

test('events can be read from any position, either way, also inside one save', async () => {
  const all = await site.events();
  for (const types of [undefined, ['Saved'], ['TypeDefined', 'MoveStaged', 'Creating']]) {
    for (const after of [0, 6, 127, 128, 129, all.length - 1]) {
      const expected = all.filter(({ position, type }) => position > after && (types?.includes(type) ?? true));
      expect(await site.list('ReadEvents', { after, types, limit: 37 })).toEqual(expected);
      expect(await site.list('ReadEvents', { after, types, limit: 37, newestFirst: true })).toEqual(
        expected.toReversed(),
      );
    }
  }
});

test.each([
  [{ cursor: 'nonsense' }, 'cursor'],
  [{ limit: 1001 }, 'limit'],
  [{ field: 'title', value: 'x' }, 'field'],
  [{ field: 'slug' }, 'value'],
  [{ type: 'none' }, 'type'],
  [{ drafts: true, workspace: 'w' }, 'workspace'],
  [{ workspce: 'w' }, 'workspce'],
  [{ at: '2030-01-01T00:00:00' }, 'at'],
])('%j is refused', async (params, path) =>
  expect((await site.refusalOf('ListItems', params)).errors[0].path).toBe(path),
);

test('a tree has a root and a depth, and stops at a page that the view does not show', async () => {
  expect([
    await site.outline({ depth: 1 }),
    await site.outline({ root: 'p99' }),
    await site.outline({ root: 'p99', depth: 0 }),
  ]).toEqual(['top', 'p99(text)', 'p99']);
  await site.send('UnpublishContent', { id: 'top' });
  expect([await site.outline(), await site.title('text')]).toEqual(['', 'text']);
});

test('a tree past its limit is refused', async () => {
  const { treeItems } = LIMITS;
  LIMITS.treeItems = 41;
  const problem = await site.refusalOf('GetTree', { drafts: true }).finally(() => (LIMITS.treeItems = treeItems));
  expect(problem.code).toBe('TooLarge');
});
