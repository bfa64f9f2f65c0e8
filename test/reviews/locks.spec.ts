import { deepSite } from '#test/access/scenes';
import { useGalley } from '#test/kit/galley';

const galley = await useGalley();
const fields = { title: 'x' };

/** `middle` waits in a stage. */
async function locked(workspace?, stage = { name: 'only' }) {
  const site = await deepSite(galley);
  await site.page('aside', 'top');
  await site.review('top', { stages: [stage] });
  await site
    .as('author', 'Editor')
    .save({ id: 'middle', workspace, fields: { title: 'new' }, action: 'RequestApproval' });
  return site;
}

describe.each([
  ['live drafts', undefined, 'w'],
  ['a workspace', 'w', undefined],
])('a page in review in %s', (_, workspace, elsewhere) => {
  it.each([
    ['a change of content', 'SaveContent', { id: 'middle', fields }],
    ['a new version', 'SaveContent', { id: 'middle', forceNewVersion: true }],
    ['its move', 'MoveItem', { id: 'middle', after: 'aside' }],
    ['its deletion', 'DeleteItem', { id: 'middle', recursive: true, mark: true }],
    ['the deletion of a page above', 'DeleteItem', { id: 'top', recursive: true }],
    ['a change of its record', 'SaveContent', { id: 'note', fields }],
    ['a new record', 'SaveContent', { type: 'record', parent: 'middle', fields }],
    ['the deletion of its record', 'DeleteItem', { id: 'note' }],
    ['a move from it', 'MoveItem', { id: 'leaf', parent: 'top' }],
    ['a move to it', 'MoveItem', { id: 'aside', parent: 'middle' }],
  ])('refuses %s there, also to a superuser, and only there', async (_, name, body) => {
    const site = await locked(workspace);
    expect(await site.code(name, { ...body, workspace })).toBe('Locked');
    await site.send(name, { ...body, workspace: elsewhere });
  });

  it('leaves reading, an identical save, its other languages and its subpages free', async () => {
    const site = await locked(workspace);
    await site.save({ id: 'middle', workspace, fields: { title: 'new' } });
    await site.save({ id: 'middle', workspace, language: 'da', fields });
    await site.save({ id: 'leaf', workspace, fields });
    expect(await site.as('r', 'Reader').version('middle', 2)).toMatchObject({
      stage: 'only',
      fields: { title: 'new' },
    });
  });

  it('can be discarded, which ends the lock', async () => {
    const site = await locked(workspace);
    await site.as('other', 'Editor').send('DiscardChanges', { workspace, items: [{ id: 'middle' }] });
    expect(await site.list('ListPending')).toEqual([]);
    expect((await site.save({ id: 'middle', workspace, fields })).version).toBe(3);
  });

  it('is open to its reviewers with reviewersMayEdit, who then cannot approve their own edit', async () => {
    const site = await locked(workspace, { name: 'only', reviewers: ['user:cora'], reviewersMayEdit: true });
    const cora = site.as('cora', 'Editor');
    expect(await site.as('author', 'Editor').code('SaveContent', { id: 'middle', workspace, fields })).toBe('Locked');
    for (const id of ['middle', 'note']) await cora.save({ id, workspace, fields });
    expect((await site.version('middle', 2)).stage).toBe('only');
    expect(await cora.code('ApproveVersion', { id: 'middle', version: 2 })).toBe('AccessDenied');
  });
});

it.each([
  ['CreateVersion', { label: 'x' }],
  ['RollBack', { version: 1 }],
  ['DeleteVersion', { version: 2 }],
  ['SaveContent', { version: 1, action: 'RequestApproval' }],
])('refuses %s on a locked branch', async (name, body) => {
  expect(await (await locked()).code(name, { id: 'middle', ...body })).toBe('Locked');
});

it('lets an item that is new in the workspace move to a locked page', async () => {
  const site = await locked('w');
  await site.save({ id: 'new', type: 'record', parent: 'aside', workspace: 'w' });
  await site.send('MoveItem', { id: 'new', parent: 'middle', workspace: 'w' });
  expect(await site.children('middle', { workspace: 'w' })).toEqual(['leaf', 'note', 'new']);
});

it('keeps a resolved conflict from changing a record on a locked page', async () => {
  const site = await deepSite(galley);
  await site.save({ id: 'note', workspace: 'w', fields: { title: 'mine' } });
  await site.save({ id: 'note', fields: { title: 'theirs' }, action: 'Publish' });
  await site.review('top');
  await site.save({ id: 'middle', workspace: 'w', action: 'RequestApproval' });
  expect(await site.code('ResolveConflict', { id: 'note', workspace: 'w', take: { title: 'live' } })).toBe('Locked');
});
