import { HOUR, useGalley } from '#test/kit/galley';
import { withShorthands } from '../access/scenes.js';

const galley = await useGalley();
const w = { workspace: 'w' };
const publish = { action: 'Publish' };
let site;
let ed, law;

beforeEach(async () => {
  site = withShorthands(await galley.newSite());
  [ed, law] = [site.as('ed', 'Editor'), site.as('law', 'Reviewer')];
  for (const [id, parent] of [['legal'], ['a', 'legal'], ['archive', 'legal'], ['outside']])
    await site.page(id, parent);
  await site.review('legal');
});

async function approved(save) {
  const { id, version } = await ed.save({ id: 'a', fields: { body: 'new' }, ...save, action: 'RequestApproval' });
  return { id, version, ...(await law.send('ApproveVersion', { id, version })) };
}
const hours = (count) => (count ? galley.in(count * HOUR) : count);
const dated = ([start, stop]) => ({ startPublish: hours(start), stopPublish: hours(stop) });

test.each([
  [[2, 4], [null], false],
  [[2, 4], [1], false],
  [[2, 4], [undefined, null], false],
  [[2, 4], [undefined, 5], false],
  [[2, 4], [3], true],
  [[2, 4], [undefined, 3], true],
  [[-1], [null], true],
  [[], [1, 2], true],
])('approved for the hours %j, and then given %j, it is still approved: %s', async (seen, changed, holds) => {
  const { version, position } = await approved(dated(seen));
  await ed.save({ id: 'a', ...dated(changed) });
  expect((await site.version('a', version)).approved).toBe(holds);
  expect((await site.eventTypes(position)).slice(-1)).toEqual([holds ? 'CheckedIn' : 'ApprovalVoided']);
});

test('what was approved without dates can be rescheduled and published freely', async () => {
  const { version } = await approved();
  for (const start of [3, 1]) await site.save({ id: 'a', version, action: 'Schedule', startPublish: hours(start) });
  expect((await site.save({ id: 'a', version, ...publish })).status).toBe('Published');
});

test('what was approved for later cannot go live sooner, by any turn of its schedule', async () => {
  const { version } = await approved(dated([2]));
  expect(await site.code('SaveContent', { id: 'a', action: 'Schedule', startPublish: hours(1) })).toBe(
    'ApprovalRequired',
  );
  await site.save({ id: 'a', action: 'Schedule' });
  expect(await site.code('SaveContent', { id: 'a', version, ...publish })).toBe('ApprovalRequired');
  const { position } = await site.send('UnpublishContent', { id: 'a' });
  expect(await site.eventTypes(position - 1)).toEqual(['ApprovalVoided']);
  expect(await site.code('SaveContent', { id: 'a', version, ...publish })).toBe('ApprovalRequired');
});

test('lifting an embargo between two stages starts the review again', async () => {
  await site.review('legal', { stages: [{ name: 'only' }, { name: 'second' }] });
  const { version, stage } = await approved(dated([2]));
  await ed.save({ id: 'a', startPublish: null });
  expect([stage, (await site.version('a', version)).stage]).toEqual(['second', 'only']);
});

test.each([
  ['SaveContent', { fields: { body: 'newer' } }],
  ['MoveItem', { parent: 'archive' }],
  ['DeleteItem', { mark: true }],
  ['UnpublishContent', {}],
  ['SetPermissions', { workspace: undefined, version: 2, owner: 'ed' }],
])('%s appends ApprovalVoided after its own events, and only once', async (name, data) => {
  const { position } = await approved(w);
  await site.send(name, { id: 'a', ...w, ...data });
  await site.send(name, { id: 'a', ...w, ...data });
  const events = await site.events(position);
  const first = events.filter(({ commit }) => commit === events[0].commit);
  expect(events.filter(({ type }) => type === 'ApprovalVoided')).toEqual([first.at(-1)]);
  expect(first.at(-1).data).toEqual({ id: 'a', language: 'en', version: 2, ...w });
});

test('the approval of a move does not cover a draft that its preview did not show', async () => {
  await ed.save({ id: 'd', type: 'page', parent: 'legal', fields: { title: 'unseen' } });
  await ed.send('MoveItem', { ...w, id: 'd', parent: 'archive' });
  await approved({ ...w, id: 'd', fields: undefined });
  await ed.save({ ...w, id: 'd', stopPublish: null });
  expect(await site.code('PublishWorkspace', w)).toBe('ApprovalRequired');
});

test("a review covers the changes that a workspace's move brings below it", async () => {
  await site.page('carried', 'outside');
  await ed.send('MoveItem', { ...w, id: 'outside', parent: 'legal' });
  await approved({ ...w, id: 'outside', fields: undefined });
  await ed.save({ ...w, id: 'carried', fields: { body: 'unreviewed' } });
  expect((await site.refusal('PublishWorkspace', w)).failures).toMatchObject([
    { id: 'carried', code: 'ApprovalRequired' },
  ]);
});

test('publishing on approval schedules a version whose start is still to come', async () => {
  await site.review('legal', { publishOnApproval: true });
  expect([(await approved(dated([1]))).status, await site.anonymous.fields('a')]).toEqual([
    'DelayedPublish',
    { title: 'a' },
  ]);
  await galley.advance(HOUR, site);
  expect((await site.anonymous.fields('a')).body).toBe('new');
});

test('a release takes only the revisions that its publisher saw', async () => {
  await ed.save({ ...w, id: 'outside', fields: { title: 'seen' } });
  const seen = async () => (await site.changes()).map(({ id, revision }) => ({ id, expectedRevision: revision }));
  const items = await seen();
  await ed.save({ ...w, id: 'outside', language: 'da', fields: { title: 'unseen' } });
  expect(await site.code('PublishWorkspace', { ...w, items })).toBe('RevisionConflict');
  await ed.send('DiscardChanges', { ...w, items: [{ id: 'outside', language: 'da' }] });
  expect((await site.send('PublishWorkspace', { ...w, items })).count).toBe(1);
  expect(await site.code('PublishWorkspace', { ...w, items })).toBe('RevisionConflict');
});

test('whoever schedules a workspace can say what they saw', async () => {
  let saves = 0;
  const save = (language) => ed.save({ ...w, id: 'outside', language, fields: { title: `Text ${++saves}` } });
  const seen = async () =>
    (await site.changes()).map(({ id, language, revision }) => ({ id, language, expectedRevision: revision }));
  const at = '2999-01-01T00:00:00.000Z';
  await save('en');
  for (const later of ['en', 'da']) {
    const expectedChanges = await seen();
    await save(later);
    expect(await site.code('ScheduleWorkspace', { ...w, at, expectedChanges })).toBe('RevisionConflict');
  }
  await site.send('ScheduleWorkspace', { ...w, at, expectedChanges: await seen() });
  expect(await site.list('ListWorkspaces')).toMatchObject([{ scheduledAt: at }]);
});

test('each step of a review has its own actor and comment', async () => {
  const { version } = await ed.save({ id: 'a', fields: { body: 'new' }, action: 'RequestApproval', comment: 'Please' });
  await law.save({ id: 'a', action: 'Reject', comment: 'Too bold' });
  await ed.save({ id: 'a', action: 'RequestApproval' });
  await law.send('ApproveVersion', { id: 'a', version, comment: 'Fine' });
  const { reviewSteps, author } = await site.version('a', version);
  expect([author, ...reviewSteps.map(({ action, stage, actor, comment }) => [action, stage, actor, comment])]).toEqual([
    'ed',
    ['RequestApproval', null, 'ed', 'Please'],
    ['Reject', 'only', 'law', 'Too bold'],
    ['RequestApproval', null, 'ed', null],
    ['Approve', 'only', 'law', 'Fine'],
  ]);
});

describe('a copy that someone else makes', () => {
  async function approvalOfCopyBy(reviewer, view?) {
    const { id } = await ed.send('CopyItem', { id: 'a', ...view });
    const { version } = await ed.save({ id, ...view, action: 'RequestApproval' });
    return reviewer.send('ApproveVersion', { id, version }).catch((error) => error);
  }

  test.each([[{}], [w]])('cannot be approved by the writer of its draft, in %j, even after a rebuild', async (view) => {
    await law.save({ id: 'a', ...view, fields: { body: 'mine' } });
    const { id } = await ed.send('CopyItem', { id: 'a', ...view });
    await galley.restart({ dropViews: true });
    expect((await site.version(id, 1)).contributors).toEqual(['law', 'ed']);
    expect((await approvalOfCopyBy(law, view)).message).toMatch(/^You wrote this version/);
  });

  test('can be approved by the writer of what was published', async () => {
    const { version } = await law.save({ id: 'a', fields: { body: 'mine' }, action: 'RequestApproval' });
    await site.as('other', 'Reviewer').send('ApproveVersion', { id: 'a', version });
    await site.save({ id: 'a', ...publish });
    expect((await approvalOfCopyBy(law)).approved).toBe(true);
  });
});
