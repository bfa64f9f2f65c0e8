import { HOUR, useGalley, warningCodes } from '#test/kit/galley';

const galley = await useGalley();
const w = { workspace: 'w' };
const CLOSED = { inherit: false, grants: [] };
let site;

/** `vault` is closed to the public, and `news` is open. `story` stands at the top, and `memo` in `news`. */
beforeEach(async () => {
  site = await galley.newSite();
  for (const id of ['vault', 'news', 'story']) await site.page(id);
  await site.page('memo', 'news');
  await site.send('SetPermissions', { id: 'vault', ...CLOSED });
});

async function scheduleMove(move) {
  await site.send('MoveItem', { ...move, ...w });
  return site.send('ScheduleWorkspace', { ...w, at: galley.in(HOUR) });
}
const problems = async () => (await site.list('ListPending')).map(({ problem }) => problem?.code ?? null);

/** Lets the schedule come due. Gives the code of its failure, and what the public then sees. */
async function outcome() {
  const { position } = await site.send('Batch', { commands: [] });
  await galley.advance(2 * HOUR, site);
  const failure = (await site.events(position)).find(({ type }) => type === 'ScheduledPublishFailed');
  return [failure?.data.code, (await site.anonymous.list('ListItems')).map(({ id }) => id).join(' ')];
}

describe('a scheduled move fails, and warns before,', () => {
  test('if live has moved its page into a closed section since', async () => {
    await scheduleMove({ id: 'story', first: true });
    expect(warningCodes(await site.send('MoveItem', { id: 'story', parent: 'vault' }))).toEqual(['ScheduleAtRisk']);
    expect(await problems()).toEqual(['Conflict']);
    expect((await site.ask('GetItem', { id: 'story', at: galley.in(2 * HOUR) })).parent).toBe('vault');
    expect(await outcome()).toEqual(['Conflict', 'memo news']);
    expect(await site.changes()).toHaveLength(1);
  });

  test('if the section that it leaves has been closed since', async () => {
    await scheduleMove({ id: 'memo', parent: null });
    expect(warningCodes(await site.send('SetPermissions', { id: 'news', ...CLOSED }))).toEqual(['ScheduleAtRisk']);
    expect(await outcome()).toEqual(['Conflict', 'story']);
  });

  test('if a page above has been moved into a closed section since', async () => {
    await scheduleMove({ id: 'memo', parent: null });
    expect(warningCodes(await site.send('MoveItem', { id: 'news', parent: 'vault' }))).toEqual(['ScheduleAtRisk']);
    expect(await outcome()).toEqual(['Conflict', 'story']);
  });

  test('if live has put its record on a page under embargo since', async () => {
    await site.record('note', 'news');
    await scheduleMove({ id: 'note', first: true });
    await site.save({ id: 'story', action: 'Publish', startPublish: galley.in(100 * HOUR) });
    expect(warningCodes(await site.send('MoveItem', { id: 'note', parent: 'story' }))).toEqual(['ScheduleAtRisk']);
    expect(await outcome()).toEqual(['Conflict', 'memo news']);
  });
});

test('a scheduled move fails if it would open only a page below the one that it moves', async () => {
  await site.page('draft', 'memo');
  await site.send('SetPermissions', {
    id: 'memo',
    grants: [{ to: 'role:Anonymous', permissions: ['view'], scope: 'page' }],
  });
  await scheduleMove({ id: 'memo', parent: null });
  await site.send('SetPermissions', { id: 'news', ...CLOSED });
  expect(await outcome()).toEqual(['Conflict', 'memo story']);
});

test('a launch out of a closed section goes through, whatever is granted there meanwhile', async () => {
  await site.page('launch', 'vault');
  await scheduleMove({ id: 'launch', parent: null });
  const grants = [{ to: 'user:ann', permissions: ['read'] }];
  expect(warningCodes(await site.send('SetPermissions', { id: 'vault', grants }))).toEqual([]);
  expect(await problems()).toEqual([null]);
  expect(await outcome()).toEqual([undefined, 'launch memo news story']);
});

test('scheduling the workspace again accepts what its move would open', async () => {
  await scheduleMove({ id: 'memo', parent: null });
  await site.send('SetPermissions', { id: 'news', ...CLOSED });
  await site.send('ScheduleWorkspace', { ...w, at: galley.in(HOUR) });
  expect(await outcome()).toEqual([undefined, 'memo story']);
});

test('a move in live that a scheduled move would undo is warned, and no later command', async () => {
  await scheduleMove({ id: 'story', first: true });
  expect(warningCodes(await site.send('MoveItem', { id: 'story', parent: 'news' }))).toEqual(['ScheduleAtRisk']);
  expect(warningCodes(await site.save({ id: 'story', fields: { body: 'more' }, action: 'Publish' }))).toEqual([]);
  expect(await problems()).toEqual(['LiveChanged']);
  expect(await outcome()).toEqual([undefined, 'memo news story']);
});
