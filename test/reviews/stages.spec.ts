import { deepSite } from '#test/access/scenes';
import { useGalley } from '#test/kit/galley';

const galley = await useGalley();
const stage = (name, more?) => ({ name, reviewers: [`user:${name}`], ...more });
const v2 = { id: 'leaf', version: 2 };

/** `author` has asked for the review of version 2 of `leaf`. */
async function inReview(settings?, save?) {
  const site = await deepSite(galley);
  await site.review('top', settings);
  const editor = (user) => site.as(user, 'Editor');
  await editor('author').save({ id: 'leaf', fields: { title: 'new' }, action: 'RequestApproval', ...save });
  return { site, editor, approve: (user) => editor(user).send('ApproveVersion', v2) };
}

describe('coverage', () => {
  const stageOf = async (site, id, more?) =>
    (await site.version(id, (await site.save({ id, action: 'RequestApproval', ...more })).version)).stage;

  it('is the nearest page’s, else the workspace’s, else none', async () => {
    const site = await deepSite(galley);
    await site.page('aside');
    await site.review('top', { review: 'outer', stages: [{ name: 'outer' }] });
    await site.review('middle', { review: 'inner', stages: [{ name: 'inner' }] });
    await site.send('DefineReview', { review: 'own', stages: [{ name: 'own' }] });
    await site.send('DefineWorkspace', { workspace: 'w', review: 'own' });
    for (const [workspace, last] of [
      [undefined, null],
      ['w', 'own'],
    ]) {
      const stages = [];
      for (const id of ['top', 'leaf', 'note', 'aside']) stages.push(await stageOf(site, id, { workspace }));
      expect(stages).toEqual(['outer', 'inner', 'inner', last]);
    }
  });

  it('left out, makes AwaitingApproval only a status', async () => {
    const site = await deepSite(galley);
    await site.save({ id: 'leaf', action: 'RequestApproval' });
    expect((await site.save({ id: 'leaf', fields: { title: 'x' } })).status).toBe('AwaitingApproval');
    expect(await site.code('ApproveVersion', v2)).toBe('InvalidAction');
    expect((await site.save({ id: 'leaf', action: 'Publish' })).status).toBe('Published');
  });
});

describe('approving', () => {
  it('passes the stages in order, each by its own reviewers', async () => {
    const { site, editor, approve } = await inReview({ stages: [stage('cora'), stage('lee')] });
    for (const caller of [editor('lee'), site.as('cora', 'Reader'), site]) {
      expect(await caller.code('ApproveVersion', v2)).toBe('AccessDenied');
    }
    expect(await approve('cora')).toMatchObject({ status: 'AwaitingApproval', stage: 'lee', approved: false });
    expect(await approve('lee')).toMatchObject({ status: 'CheckedIn', stage: null, approved: true });
    expect(await site.anonymous.title('leaf')).toBe('leaf');
  });

  it('may pass optional stages, and no others', async () => {
    const { editor, approve } = await inReview({ stages: [stage('a', { optional: true }), stage('b'), stage('c')] });
    expect(await editor('c').code('ApproveVersion', v2)).toBe('AccessDenied');
    expect((await approve('b')).stage).toBe('c');
  });

  it('is closed to whoever wrote the version, or its draft parent, or asked for the review', async () => {
    const { editor, approve } = await inReview({}, { action: 'Save' });
    await editor('second').save({ id: 'leaf', fields: { body: 'more' } });
    await editor('asker').save({ id: 'leaf', action: 'RequestApproval' });
    for (const user of ['author', 'second', 'asker'])
      expect(await editor(user).code('ApproveVersion', v2)).toBe('AccessDenied');
    await approve('peer');
    await editor('asker').save({ id: 'leaf', action: 'RequestApproval', forceNewVersion: true });
    expect(await editor('author').code('ApproveVersion', { id: 'leaf', version: 3 })).toBe('AccessDenied');
  });

  it('is open to them with selfApproval', async () => {
    expect((await (await inReview({ selfApproval: true })).approve('author')).approved).toBe(true);
  });

  it('is of the revision that the reviewer saw', async () => {
    const { site, editor } = await inReview({ stages: [{ name: 'only', reviewersMayEdit: true }] });
    const { revision } = await site.version('leaf', 2);
    await editor('other').save({ id: 'leaf', fields: { title: 'slipped in' } });
    expect(await editor('peer').code('ApproveVersion', { ...v2, expectedRevision: revision })).toBe('RevisionConflict');
  });

  it.each([undefined, 'w'])(
    'publishes with publishOnApproval if the last approver may (workspace %s)',
    async (workspace) => {
      const { site, editor, approve } = await inReview(
        { stages: [stage('cora'), stage('lee')], publishOnApproval: true },
        { workspace },
      );
      await approve('cora');
      expect((await editor('lee').refusal('ApproveVersion', v2)).missing).toEqual(['publish']);
      expect(await site.as('lee', 'Reviewer').send('ApproveVersion', v2)).toMatchObject({
        status: 'Published',
        approved: true,
      });
      expect(await site.anonymous.title('leaf')).toBe('new');
    },
  );
});

describe('a review ends', () => {
  it('when someone who may approve rejects, and then starts again from its first stage', async () => {
    const { site, editor, approve } = await inReview({ stages: [stage('cora'), stage('lee')] });
    await approve('cora');
    for (const user of ['author', 'cora'])
      expect(await editor(user).code('SaveContent', { ...v2, action: 'Reject' })).toBe('AccessDenied');
    await editor('lee').save({ ...v2, action: 'Reject' });
    expect(await site.version('leaf', 2)).toMatchObject({ status: 'Rejected', stage: null, approved: false });
    await editor('author').save({ ...v2, fields: { title: 'better' }, action: 'RequestApproval' });
    expect((await site.version('leaf', 2)).stage).toBe('cora');
  });

  it('when its requester checks the version out, and by no other save', async () => {
    const { site, editor } = await inReview();
    await editor('other').save({ ...v2, action: 'RequestApproval' });
    for (const action of ['CheckOut', 'CheckIn', 'Save'])
      expect(await editor('other').code('SaveContent', { ...v2, action })).toBe('Locked');
    await editor('author').save({ ...v2, action: 'CheckOut' });
    expect(await site.version('leaf', 2)).toMatchObject({ status: 'CheckedOut', stage: null });
  });
});

describe('a review starts again', () => {
  const stages = [stage('cora'), stage('lee', { reviewersMayEdit: true })];

  it.each([
    ['MoveItem', { parent: 'top', workspace: 'w' }, 'cora'],
    ['DeleteItem', { mark: true, workspace: 'w' }, 'cora'],
    ['SetPermissions', { version: 2, inherit: false }, 'cora'],
    ['SetPermissions', { version: 2, inherit: true }, 'lee'],
  ])('after %s %j only if that changed what was approved', async (name, body, waitsFor) => {
    const { site, approve } = await inReview({ stages }, { workspace: 'w' });
    await approve('cora');
    await site.as('lee', 'Manager').send(name, { id: 'leaf', ...body });
    expect((await site.version('leaf', 2)).stage).toBe(waitsFor);
  });

  it('in the review of the place that a new item moves to', async () => {
    const { site } = await inReview({ stages });
    await site.page('aside');
    await site.review('aside', { review: 'other', stages: [stage('otto')] });
    await site.save({ id: 'new', type: 'page', parent: 'top', workspace: 'w', action: 'RequestApproval' });
    await site.send('MoveItem', { id: 'new', parent: 'aside', workspace: 'w' });
    expect((await site.version('new', 1)).stage).toBe('otto');
  });
});

it('keeps a stage in which a version waits from being dropped', async () => {
  const { site } = await inReview();
  expect(await site.code('DefineReview', { review: 'check', stages: [{ name: 'other' }] })).toBe('ValidationFailed');
});
