import { PAGE_FIELDS, useGalley, warningCodes } from '#test/kit/galley';
import { withShorthands } from '../access/scenes.js';

const galley = await useGalley();
const w = { workspace: 'w' };
const publish = { action: 'Publish' };
let site;

beforeEach(async () => {
  site = withShorthands(await galley.newSite());
  await site.page('a');
});

test.each([
  ['SaveContent', { fields: { title: 'guess' }, ...publish }],
  ['SaveContent', { version: 2 }],
  ['SaveContent', { forceCurrentVersion: true, action: 'CheckIn' }],
  ['RollBack', { version: 2 }],
  ['CreateVersion', { label: 'x', language: 'da' }],
  ['ApproveVersion', { version: 2 }],
  ['UnpublishContent', { language: 'da' }],
  ['DeleteItem', { language: 'da' }],
  ['MoveItem', { first: true }],
  ['ResolveConflict', { ...w, take: {} }],
])(
  '%s %j gives someone without read the same refusal whatever the drafts are, and asks no hook',
  async (name, data) => {
    const attempt = () => site.as('viewer').refusal(name, { id: 'a', ...data });
    const without = await attempt();
    await site.save({ id: 'a', fields: { title: 'guess' } });
    await site.save({ id: 'a', language: 'da' });
    await site.save({ id: 'a', ...w });
    const heard = [];
    for (const type of ['Saving', 'Unpublishing', 'Deleting', 'Moving'])
      galley.before(site, type, (event) => void heard.push(event));
    expect([without.code, await attempt(), heard]).toEqual(['AccessDenied', without, []]);
  },
);

describe('on a site where nothing is granted to them', () => {
  let closed;
  beforeEach(async () => {
    closed = await galley.newSite({ public: false });
    await closed.send('DefineWorkspace', { ...w, members: [] });
  });

  test("a stranger's save is not told which types and languages there are", async () => {
    const bodies = [{ type: 'page' }, { type: 'none' }, { type: 'page', language: 'fr' }, { type: 'record' }];
    const refusals = await Promise.all(bodies.map((body) => closed.as('stranger').refusal('SaveContent', body)));
    expect(refusals).toEqual(bodies.map(() => ({ ...refusals[0], code: 'NotFound' })));
  });

  test('someone who only owns an item is no stranger', async () => {
    await closed.send('ConfigureSite', { grants: [{ to: 'role:Owner', permissions: ['edit'] }] });
    await closed.page('a');
    await closed.send('SetPermissions', { id: 'a', owner: 'olga' });
    expect(await closed.as('olga').code('SaveContent', { id: 'a', fields: { title: 1 } })).toBe('ValidationFailed');
  });

  test('someone is a stranger again once the last page that named them no longer does', async () => {
    const grant = (id, ...users) =>
      closed.send('SetPermissions', {
        id,
        grants: users.map((user) => ({ to: `user:${user}`, permissions: ['edit'] })),
      });
    const answer = () => closed.as('olga').code('SaveContent', { type: 'none' });
    const asStranger = await answer();
    for (const id of ['a', 'b']) await closed.page(id);
    for (const id of ['a', 'b']) await grant(id, 'olga', 'pia');
    await grant('a', 'pia');
    expect(await answer()).not.toBe(asStranger);
    await grant('b', 'pia');
    expect(await answer()).toBe(asStranger);
  });
});

test("a workspace that takes a deleted one's name gets neither its versions nor its releases", async () => {
  await site.save({ id: 'a', ...w, fields: { title: 'released' } });
  await site.send('PublishWorkspace', w);
  const { version } = await site.save({ id: 'a', ...w, fields: { body: 'secret' } });
  await site.send('DiscardChanges', w);
  await site.send('DeleteWorkspace', w);
  await site.send('DefineWorkspace', { ...w, members: ['user:ed'] });
  const ed = site.as('ed', 'Editor');
  expect((await ed.refusalOf('GetVersion', { id: 'a', version })).code).toBe('NotFound');
  expect([
    JSON.stringify(await ed.list('GetHistory', { id: 'a' })).includes('secret'),
    await ed.list('ListReleases'),
  ]).toEqual([false, []]);
  expect((await site.as('m', 'Manager').version('a', version)).fields.body).toBe('secret');
});

test('the history leaves out the content of a deleted version, and the feed keeps it', async () => {
  const { version } = await site.save({ id: 'a', fields: { body: 'secret' } });
  await site.send('DeleteVersion', { id: 'a', version });
  const lists = [await site.list('GetHistory', { id: 'a' }), await site.events()];
  expect(lists.map((events) => JSON.stringify(events).includes('secret'))).toEqual([false, true]);
});

test('creating an id that is in the trash points to RestoreItem', async () => {
  await site.send('DeleteItem', { id: 'a' });
  expect((await site.refusal('SaveContent', { id: 'a', type: 'page' })).detail).toContain('RestoreItem');
});

describe("a version's author", () => {
  const credits = async () => {
    const { author, publishedBy } = await site.version('a', 'published');
    return [author, publishedBy];
  };

  test('is whoever changes its content, also while publishing it', async () => {
    await site.as('ann', 'Editor').save({ id: 'a', fields: { body: 'by Ann' } });
    await site.as('bob', 'Reviewer').save({ id: 'a', fields: { body: 'by Bob' }, ...publish });
    expect(await credits()).toEqual(['bob', 'bob']);
  });

  test('is not whoever publishes a merge, or a value that live keeps', async () => {
    await site.as('ann', 'Editor').save({ id: 'a', ...w, fields: { body: 'by Ann', code: 'new' } });
    await site.save({ id: 'a', fields: { title: 'hotfix' }, ...publish });
    await site.as('bob', 'Reviewer').save({ id: 'a', ...w, ...publish });
    expect(await credits()).toEqual(['ann', 'bob']);
  });
});

test.each([
  ['tr', 'İzmir', 'izmir', true],
  ['tr', 'ISPARTA', 'ısparta', true],
  ['tr', 'sınır', 'sinir', false],
  ['en', 'ISPARTA', 'isparta', true],
])('in %s, the unique values %s and %s are the same: %s', async (code, first, second, same) => {
  const local = await galley.newSite({ languages: [{ code }] });
  await local.page('first', undefined, { slug: first });
  const found = await local.list('ListItems', { field: 'slug', value: second });
  const outcome = await local.page('second', undefined, { slug: second }).catch(({ problem }) => problem);
  expect([found.length, outcome.code]).toEqual(same ? [1, 'UniqueViolation'] : [0, undefined]);
});

test.each([
  ['ConfigureSite', { grants: [{ to: 'role:Editr', permissions: ['edit'] }] }],
  ['SetPermissions', { id: 'a', grants: [{ to: 'user:ann', roles: ['Editr', 'Editor'] }] }],
  ['DefineWorkspace', { ...w, members: ['role:Editr', 'role:Owner'] }],
  ['DefineType', { type: 'page', kind: 'page', fields: PAGE_FIELDS, editors: ['role:Editr'] }],
  ['DefineReview', { review: 'r', stages: [{ name: 'only', reviewers: ['role:Editr'] }] }],
  [
    'DefineWorkflow',
    {
      workflow: 'f',
      kind: 'ordinary',
      initial: 's',
      permissions: [],
      states: { s: {} },
      transitions: { t: { from: ['s'], guard: { roles: ['Editr'] } } },
    },
  ],
])('%s warns of an unknown role', async (name, data) => {
  const result = await site.send(name, data);
  expect([warningCodes(result), result.warnings[0].detail.includes('"Editr"')]).toEqual([['UnknownRole'], true]);
});

test('a filter of events names a type that does not exist, and answers the rest', async () => {
  const { items, warnings } = await site.ask('ReadEvents', { types: ['Published', 'Publishd'] });
  expect([items.length, warnings]).toEqual([
    1,
    [{ code: 'UnknownEventType', detail: expect.stringContaining('"Publishd"') }],
  ]);
});

test('a Plone binding finds a type whose name has a space', async () => {
  await site.send('DefineType', { type: 'News_Item', kind: 'page', fields: {} });
  await site.send('DefineWorkflow', {
    workflow: 'f',
    kind: 'ordinary',
    initial: 's',
    permissions: [],
    states: { s: {} },
    transitions: {},
  });
  const xml =
    '<object name="portal_workflow"><bindings><type type_id="News Item"><bound-workflow workflow_id="f"/></type></bindings></object>';
  await site.send('ImportWorkflows', {
    files: [{ path: 'workflows.xml', base64: Buffer.from(xml).toString('base64') }],
  });
  expect((await site.ask('GetSite')).types.find(({ type }) => type === 'News_Item').workflows).toEqual(['f']);
});

describe('a closed page below an open one', () => {
  let ed;
  beforeEach(async () => {
    ed = site.as('ed', 'Editor');
    await site.page('merger', 'a');
    await site.send('SetPermissions', { id: 'merger', inherit: false, grants: [] });
  });

  test("is not named in the open page's history", async () => {
    await site.send('DeleteItem', { id: 'a', recursive: true });
    await site.send('RestoreItem', { id: 'a' });
    const listed = async (caller) =>
      (await caller.list('GetHistory', { id: 'a' })).flatMap(({ data }) => data.ids ?? []);
    expect(new Set(await listed(ed))).toEqual(new Set(['a']));
    expect(new Set(await listed(site))).toEqual(new Set(['a', 'merger']));
  });

  test.each([[false], [true]])('is not named when a revert is refused, with a change pending: %s', async (pending) => {
    await site.save({ id: 'merger', ...w, fields: { body: 'new' } });
    const { release } = await site.send('PublishWorkspace', w);
    if (pending) await site.save({ id: 'merger', ...w, fields: { body: 'newer' } });
    const refusal = await ed.refusal('RevertRelease', { ...w, release });
    expect([refusal.code, JSON.stringify(refusal).includes('merger')]).toEqual(['AccessDenied', false]);
  });
});
