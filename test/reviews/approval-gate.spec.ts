import { deepSite, grant } from '#test/access/scenes';
import { HOUR, useGalley } from '#test/kit/galley';

const galley = await useGalley();
const w = { workspace: 'w' };

/** `top` is under review, and `outside` is not. */
async function reviewed(settings?) {
  const site = await deepSite(galley);
  await site.page('outside');
  await site.review('top', settings);
  async function approve(id, save?) {
    const { version } = await site.save({ id, action: 'RequestApproval', ...save });
    return site.as('peer', 'Editor').send('ApproveVersion', { id, version });
  }
  return { site, approve };
}

describe('an approval', () => {
  const fields = { title: 'new' };
  const leaf = { ...w, id: 'leaf' };

  it('does not count for a review that is attached afterwards', async () => {
    const { site, approve } = await reviewed();
    await approve('leaf', { fields });
    await site.send('DefineReview', { review: 'stricter', stages: [{ name: 'legal' }] });
    await site.send('AttachReview', { id: 'leaf', review: 'stricter' });
    expect((await site.version('leaf', 2)).approved).toBe(false);
    expect(await site.code('SaveContent', { id: 'leaf', action: 'Publish' })).toBe('ApprovalRequired');
  });

  it.each([
    ['content', 'SaveContent', { ...leaf, fields: { title: 'other' } }],
    ['place', 'MoveItem', { ...leaf, parent: 'top' }],
    ['deletion mark', 'DeleteItem', { ...leaf, mark: true }],
    ['permissions', 'SetPermissions', { id: 'leaf', version: 2, grants: [grant('bob', 'edit')] }],
    ['version', 'SaveContent', { ...leaf, action: 'Save' }],
  ])('is void after a change of %s', async (_, name, body) => {
    const { site, approve } = await reviewed();
    await approve('leaf', { ...w, fields });
    await site.send(name, body);
    expect((await site.changes())[0].approved).toBe(false);
    expect(await site.code('PublishWorkspace', w)).toBe('ApprovalRequired');
  });

  it.each([
    ['an identical save', 'SaveContent', { ...leaf, fields, comment: 'again' }],
    ['new dates', 'SaveContent', { ...leaf, stopPublish: galley.in(1000 * HOUR) }],
    ['the same permissions', 'SetPermissions', { id: 'leaf', version: 2, grants: [] }],
  ])('outlasts %s', async (_, name, body) => {
    const { site, approve } = await reviewed();
    await approve('leaf', { ...w, fields });
    await site.send(name, body);
    await site.send('PublishWorkspace', w);
    expect(await site.anonymous.title('leaf')).toBe('new');
  });

  it('lets a version be scheduled, but not edited while it waits', async () => {
    const { site, approve } = await reviewed();
    await approve('leaf', { fields });
    await site.save({ id: 'leaf', action: 'Schedule', startPublish: galley.in(HOUR) });
    expect(await site.code('SaveContent', { id: 'leaf', version: 2, fields: { title: 'x' } })).toBe('ApprovalRequired');
    await galley.advance(HOUR, site);
    expect(await site.anonymous.title('leaf')).toBe('new');
  });

  it('does not count in another review', async () => {
    const { site, approve } = await reviewed();
    await approve('leaf', { fields });
    await site.review('middle', { review: 'stricter' });
    expect(await site.code('SaveContent', { id: 'leaf', action: 'Publish' })).toBe('ApprovalRequired');
  });

  it('is missed by the scheduler if the review came after the schedule', async () => {
    const { site } = await reviewed();
    await site.save({ id: 'outside', fields, action: 'Schedule', startPublish: galley.in(HOUR) });
    await site.review('outside');
    await galley.advance(HOUR, site);
    expect((await site.events()).at(-1)).toMatchObject({
      type: 'ScheduledPublishFailed',
      data: { code: 'ApprovalRequired' },
    });
    expect(await site.anonymous.title('outside')).toBe('outside');
  });

  it('is not needed with required: false', async () => {
    const { site } = await reviewed({ required: false });
    await site.save({ id: 'leaf', fields, action: 'RequestApproval' });
    await site.save({ id: 'leaf', action: 'Publish' });
    await site.send('MoveItem', { id: 'leaf', parent: 'outside' });
    expect(await site.anonymous.outline()).toBe('top(middle(note)) outside(leaf)');
  });
});

describe('in a workspace', () => {
  it.each([
    ['a move within', 'MoveItem', { id: 'leaf', parent: 'top' }, 'top(middle(note) leaf) outside'],
    ['a move out', 'MoveItem', { id: 'leaf', parent: 'outside' }, 'top(middle(note)) outside(leaf)'],
    ['a move in', 'MoveItem', { id: 'outside', parent: 'leaf' }, 'top(middle(leaf(outside) note))'],
    ['a deletion', 'DeleteItem', { id: 'leaf' }, 'top(middle(note)) outside'],
  ])('%s needs approval', async (_, name, body, outline) => {
    const { site, approve } = await reviewed();
    await site.send(name, { ...w, ...body });
    expect(await site.code('PublishWorkspace', w)).toBe('ApprovalRequired');
    expect(await site.code('SaveContent', { ...w, id: body.id, action: 'Publish' })).toBe('ApprovalRequired');
    await approve(body.id, w);
    await site.send('PublishWorkspace', w);
    expect(await site.anonymous.outline()).toBe(outline);
  });

  it('a move between two reviewed subtrees passes both reviews', async () => {
    const { site, approve } = await reviewed();
    await site.review('outside', { review: 'other', stages: [{ name: 'arrival' }] });
    await site.send('MoveItem', { ...w, id: 'leaf', parent: 'outside' });
    expect(await approve('leaf', w)).toMatchObject({ stage: 'arrival', approved: false });
    await site.as('peer', 'Editor').send('ApproveVersion', { id: 'leaf', version: 2 });
    expect((await site.send('PublishWorkspace', w)).count).toBe(1);
  });
});

describe('in live', () => {
  it('a move may stay within the subtree or take all of it, but not cross its edge', async () => {
    const { site } = await reviewed();
    expect(await site.code('MoveItem', { id: 'leaf', parent: 'outside' })).toBe('ApprovalRequired');
    expect(await site.code('MoveItem', { id: 'outside', parent: 'leaf' })).toBe('ApprovalRequired');
    await site.send('MoveItem', { id: 'leaf', parent: 'top' });
    await site.send('MoveItem', { id: 'top', parent: 'outside' });
    expect(await site.anonymous.outline()).toBe('outside(top(middle(note) leaf))');
  });

  it('an unversioned page needs no approval, but cannot carry versioned items across', async () => {
    const { site } = await reviewed();
    await site.send('DefineType', { type: 'folder', kind: 'page', fields: {}, versioned: false });
    await site.save({ id: 'folder', type: 'folder', parent: 'top' });
    await site.send('MoveItem', { id: 'folder', parent: null });
    await site.page('stowaway', 'folder');
    expect(await site.code('MoveItem', { id: 'folder', parent: 'top' })).toBe('ApprovalRequired');
  });

  it('only unique fields can be edited', async () => {
    const { site } = await reviewed();
    const edit = (fields) => ({ id: 'leaf', forceCurrentVersion: true, fields });
    expect(await site.code('SaveContent', edit({ code: 'x', title: 'x' }))).toBe('ApprovalRequired');
    await site.save(edit({ code: 'x' }));
    expect(await site.anonymous.fields('leaf')).toEqual({ title: 'leaf', code: 'x' });
  });

  it('content can be taken down, and what was approved can be restored', async () => {
    const { site, approve } = await reviewed();
    await site.send('UnpublishContent', { id: 'note' });
    await approve('leaf');
    await site.save({ id: 'leaf', action: 'Publish' });
    for (const name of ['DeleteItem', 'RestoreItem']) await site.send(name, { id: 'leaf' });
    expect(await site.anonymous.outline()).toBe('top(middle(leaf)) outside');
  });
});
