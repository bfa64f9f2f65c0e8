import { deepSite } from '#test/access/scenes';
import { HOUR, useGalley } from '#test/kit/galley';

const galley = await useGalley();

async function siteWith(transitions, a = {}) {
  const site = await deepSite(galley);
  const states = { a, b: {}, c: {} };
  await site.chain('page', { workflow: 'flow', kind: 'ordinary', initial: 'a', permissions: [], states, transitions });
  return site;
}
const step = (from, to, trigger?, guard?) => ({ from: [from], to, trigger, guard });
const go = { id: 'leaf', transition: 'go' };
const outcomeOf = (promise) =>
  promise.then(
    ({ state }) => state,
    ({ problem }) => problem.code,
  );

describe('a guard', () => {
  const both = { roles: ['Clerk', 'Chair'], groups: ['board'], permissions: [] };

  it.each([
    [undefined, 'Reader', 'AccessDenied'],
    [undefined, 'Editor', 'b'],
    [{}, {}, 'b'],
    [{ permissions: ['administer', 'publish'] }, 'Reviewer', 'b'],
    [{ permissions: ['administer', 'publish'] }, 'Editor', 'AccessDenied'],
    [both, { roles: ['Chair'], groups: ['board'] }, 'b'],
    [both, { roles: ['Chair', 'Manager'] }, 'AccessDenied'],
    [both, { groups: ['board'] }, 'AccessDenied'],
    [both, { superuser: true }, 'b'],
    [{ roles: ['Owner'] }, 'Owner', 'AccessDenied'],
    [{ expression: 'here/isReady' }, 'Manager', 'AccessDenied'],
    [{ expression: 'here/isReady' }, { superuser: true }, 'b'],
  ])('%j gives %j the outcome %s, as GetWorkflows foretells', async (guard, who, outcome) => {
    const caller = (await siteWith({ go: step('a', 'b', 'user', guard) })).as('pat', who);
    const [{ transitions }] = await caller.list('GetWorkflows', { id: 'leaf' });
    expect(transitions).toEqual(outcome === 'b' ? ['go'] : []);
    expect(await outcomeOf(caller.send('TransitionItem', go))).toBe(outcome);
  });

  it('counts local roles, and asks for view besides', async () => {
    const site = await siteWith({ go: step('a', undefined, 'user', { roles: ['Owner'] }) });
    await site.send('SetPermissions', { id: 'top', owner: 'olga' });
    expect(await outcomeOf(site.as('olga').send('TransitionItem', go))).toBe('a');
    await site.send('ConfigureSite', { public: false });
    expect(await outcomeOf(site.as('olga').send('TransitionItem', go))).toBe('NotFound');
  });
});

it('refuses what is no way out of the state, or not for users to fire', async () => {
  const site = await siteWith({ go: step('b', 'c'), down: step('a', 'b', 'unpublished') });
  for (const transition of ['go', 'down', 'constructor']) {
    expect(await site.code('TransitionItem', { id: 'leaf', transition })).toBe('InvalidAction');
  }
});

it('keeps a history for those who may read', async () => {
  const site = await siteWith({ go: step('a', 'b') });
  await site.as('eve', 'Editor').send('TransitionItem', { ...go, comment: 'ready' });
  const historyFor = async (caller) => (await caller.list('GetWorkflows', { id: 'leaf' }))[0].history;
  expect(await historyFor(site.as('r', 'Reader'))).toEqual([
    { transition: 'go', from: 'a', to: 'b', actor: 'eve', time: galley.in(0), comment: 'ready' },
  ]);
  expect(await historyFor(site.anonymous)).toEqual([]);
});

describe('automatic transitions', () => {
  it('are tried after creation, and the first that passes fires', async () => {
    const site = await siteWith({
      fast: step('a', 'c', 'automatic', { roles: ['Manager'] }),
      slow: step('a', 'b', 'automatic', {}),
    });
    for (const role of ['Manager', 'Editor']) await site.as('pat', role).save({ id: role, type: 'page' });
    expect([await site.states('Manager'), await site.states('Editor')]).toEqual([['c'], ['b']]);
  });

  it('are tried in the state’s own order if it has one', async () => {
    const site = await siteWith(
      { x: step('a', 'b', 'automatic'), y: step('a', 'c', 'automatic') },
      { exitOrder: ['y'] },
    );
    await site.page('new');
    expect(await site.states('new')).toEqual(['c']);
  });

  it('are tried after each transition', async () => {
    const site = await siteWith({ go: step('a', 'b'), on: step('b', 'c', 'automatic') });
    expect(await site.fire('leaf', 'go')).toMatchObject({ workflow: 'flow', state: 'c' });
  });

  it('that loop refuse the command, and leave the state as it was', async () => {
    const site = await siteWith({
      go: step('a', 'b'),
      on: step('b', 'c', 'automatic'),
      back: step('c', 'b', 'automatic'),
    });
    expect([await site.code('TransitionItem', go), await site.states('leaf')]).toEqual(['InvalidAction', ['a']]);
  });

  it('with an expression wait for a superuser to fire them', async () => {
    const site = await siteWith({ go: step('a', 'b', 'automatic', { expression: 'here/isReady' }) });
    await site.page('new');
    expect(await site.states('new')).toEqual(['a']);
    expect(await site.as('m', 'Manager').code('TransitionItem', { id: 'new', transition: 'go' })).toBe('AccessDenied');
    expect((await site.fire('new', 'go')).state).toBe('b');
  });
});

describe('publishing triggers', () => {
  const closed = { roles: ['Nobody'] };
  const triggers = { up: step('a', 'b', 'published', closed), down: step('b', 'a', 'unpublished', closed) };

  it('fire without their guard, for the first branch to go live and the last to leave', async () => {
    const site = await siteWith({ ...triggers, again: step('b', 'c', 'published') });
    const seen = [];
    for (const [name, body] of [
      ['SaveContent', { type: 'page' }],
      ['SaveContent', { action: 'Publish' }],
      ['SaveContent', { language: 'da', action: 'Publish' }],
      ['UnpublishContent', { language: 'da' }],
      ['UnpublishContent', {}],
    ]) {
      await site.as('m', 'Manager').send(name, { id: 'new', ...body });
      seen.push(...(await site.states('new')));
    }
    expect(seen).toEqual(['a', 'b', 'b', 'b', 'a']);
  });

  it('fire for a release, a deletion and a restore', async () => {
    const site = await siteWith(triggers);
    await site.save({ id: 'new', type: 'page', workspace: 'w' });
    await site.send('PublishWorkspace', { workspace: 'w' });
    for (const name of ['DeleteItem', 'RestoreItem']) await site.send(name, { id: 'new' });
    const [{ history }] = await site.list('GetWorkflows', { id: 'new' });
    expect(history.map(({ transition }) => transition)).toEqual(['up', 'down', 'up']);
  });

  it.each([
    [undefined, 'c'],
    [{}, 'c'],
    [{ roles: ['Manager'] }, 'b'],
  ])('fire for the scheduler, which then meets an automatic guard of %j as nobody special', async (guard, state) => {
    const site = await siteWith({ ...triggers, on: step('b', 'c', 'automatic', guard) });
    await site.save({ id: 'new', type: 'page', action: 'Schedule', startPublish: galley.in(HOUR) });
    await galley.advance(HOUR, site);
    expect(await site.states('new')).toEqual([state]);
  });
});
