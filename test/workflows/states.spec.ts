import { deepSite, grant, toggle } from '#test/access/scenes';
import { useGalley, warningCodes } from '#test/kit/galley';

const galley = await useGalley();
const PEOPLE = {
  public: { anonymous: true },
  member: { user: 'mia' },
  owner: { user: 'olga' },
  Reader: { roles: ['Reader'] },
  Editor: { roles: ['Editor'] },
};

async function viewers(site, id) {
  const allowed = await Promise.all(Object.values(PEOPLE).map((who) => site.allows(id, 'view', who)));
  return Object.keys(PEOPLE)
    .filter((_, index) => allowed[index])
    .join(' ');
}
const EVERYONE = Object.keys(PEOPLE).join(' ');
const gives = (name, ...roles) => toggle(name, 'ordinary', 'view', { roles });
const takes = (name, ...roles) => toggle(name, 'subtractive', 'view', { roles });

async function siteWith(...chain) {
  const site = await deepSite(galley);
  await site.send('SetPermissions', { id: 'middle', owner: 'olga' });
  await site.chain('page', ...chain);
  return site;
}

describe('an item’s states', () => {
  it('start when a workflow joins the chain, and start again if it joins again', async () => {
    const [a, b] = [gives('a'), gives('b')];
    const site = await siteWith(a);
    await site.fire('leaf', 'a-on');
    await site.chain('page', a, b);
    expect(await site.states('leaf')).toEqual(['on', 'off']);
    await site.chain('page', b);
    await site.chain('page', a, b);
    expect(await site.states('leaf')).toEqual(['off', 'off']);
  });

  it('stay when the initial state is redefined, and keep a state in use from being dropped', async () => {
    const site = await siteWith(gives('a'));
    await site.send('DefineWorkflow', { ...gives('a'), initial: 'on' });
    await site.page('new');
    expect([await site.states('leaf'), await site.states('new')]).toEqual([['off'], ['on']]);
    const shrunk = { ...gives('a'), initial: 'on', states: { on: {} }, transitions: {} };
    expect((await site.refusal('DefineWorkflow', shrunk)).detail).toContain('must keep "off"');
  });

  it('belong to the item: they act at once on every language and draft, and no rollback undoes them', async () => {
    const site = await siteWith(gives('a', 'Editor'));
    await site.save({ id: 'leaf', language: 'da', action: 'Publish' });
    await site.fire('leaf', 'a-on');
    await site.send('RollBack', { id: 'leaf', version: 1, publish: true });
    for (const view of [{}, { language: 'da' }, { drafts: true }]) {
      expect(await site.as('r', 'Reader').fields('leaf', view)).toBeUndefined();
    }
  });
});

describe('an ordinary state', () => {
  it('replaces the holders, there and below, or adds to them with acquire', async () => {
    const site = await siteWith(gives('a', 'Owner'));
    await site.permit('middle', grant('mia', 'view'));
    await site.fire('middle', 'a-on');
    expect(await Promise.all(['top', 'middle', 'leaf', 'note'].map((id) => viewers(site, id)))).toEqual([
      EVERYONE,
      'owner',
      'owner',
      'owner',
    ]);
    await site.send('ConfigureSite', { public: false, grants: [] });
    await site.send('DefineWorkflow', toggle('a', 'ordinary', 'view', { roles: ['Owner'], acquire: true }));
    expect(await viewers(site, 'middle')).toBe('member owner');
  });

  it('of a record applies after its page', async () => {
    const site = await siteWith();
    await site.chain('record', gives('a', 'Editor'));
    await site.fire('note', 'a-on');
    expect([await viewers(site, 'middle'), await viewers(site, 'note')]).toEqual([EVERYONE, 'Editor']);
  });

  it('wins by being entered last, even if it says nothing', async () => {
    const site = await siteWith(gives('a', 'Reader'), gives('b', 'Editor'));
    const seen = [];
    for (const transition of ['b-on', 'a-on', 'b-off']) {
      await site.fire('middle', transition);
      seen.push(await viewers(site, 'middle'));
    }
    expect(seen).toEqual(['Editor', 'Reader', EVERYONE]);
  });
});

describe('a subtractive state', () => {
  it.each([[['a-on', 's-on']], [['s-on', 'a-on']]])('applies in chain order after %j', async (transitions) => {
    const site = await siteWith(gives('a', 'Reader', 'Editor'), takes('s', 'Reader'));
    for (const transition of transitions) await site.fire('middle', transition);
    expect(await viewers(site, 'middle')).toBe('Editor');
    await site.fire('middle', 's-off');
    expect(await viewers(site, 'middle')).toBe('Reader Editor');
  });

  it.each([
    [['Anonymous'], 'owner Reader Editor'],
    [['Anonymous', 'Reader', 'Owner'], 'Editor'],
    [['Reader'], EVERYONE],
    [['Authenticated'], EVERYONE],
  ])('that takes %j from a public page leaves %s', async (roles, left) => {
    const site = await siteWith(takes('s', ...roles));
    await site.fire('middle', 's-on');
    expect(await viewers(site, 'leaf')).toBe(left);
  });

  it('is no deny: named users, and those with another role, stay', async () => {
    const site = await siteWith(takes('s', 'Anonymous', 'Reader'));
    await site.permit('top', grant('mia', 'view'));
    await site.fire('middle', 's-on');
    expect(await viewers(site, 'middle')).toBe('member owner Editor');
    expect(await site.allows('middle', 'view', { roles: ['Reader', 'Editor'] })).toBe(true);
  });

  it('that acquires brings back those above, warns, and stays cheap at any depth', async () => {
    const site = await siteWith();
    const acquiring = { ...toggle('s', 'subtractive', 'view', { roles: ['Anonymous'], acquire: true }), initial: 'on' };
    expect(warningCodes(await site.send('DefineWorkflow', acquiring))).toEqual(['AcquireUndoesSubtraction']);
    await site.chain('page', acquiring);
    for (let depth = 2; depth <= 100; depth++) await site.page(`p${depth}`, depth > 2 ? `p${depth - 1}` : 'top');
    expect(await viewers(site, 'p100')).toBe(EVERYONE);
  });
});

it.each(['ordinary', 'subtractive'])('group roles of an %s state add, on the item and below', async (kind) => {
  const site = await siteWith(toggle('a', kind, 'custom', { roles: [] }, { board: ['Reviewer'] }));
  await site.fire('middle', 'a-on');
  const allowed = ['top', 'middle', 'leaf', 'note'].map((id) => site.allows(id, 'publish', { groups: ['board'] }));
  expect(await Promise.all(allowed)).toEqual([false, true, true, true]);
});
