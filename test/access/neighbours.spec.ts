// A list judges an item only if it differs from the one before it. Each case has two items that differ in one way.
import { useGalley } from '#test/kit/galley';
import { grant, toggle, withShorthands } from './scenes.js';

const galley = await useGalley();

const permit = (site, id, settings) => site.send('SetPermissions', { id, ...settings });
const forReaders = (to, scope?) => ({ grants: [{ to, permissions: ['view'], scope }] });

/** The pages `a` and `b` stand under `top`. Each of these lets Ann view only the one that is to be `shown`. */
const DIFFERENCES = {
  async 'their owner'(site, shown) {
    await permit(site, 'top', forReaders('role:Owner'));
    await permit(site, shown, { owner: 'ann' });
  },
  async 'their owner group'(site, shown) {
    await permit(site, 'top', forReaders('ownerGroup'));
    await permit(site, shown, { group: 'news' });
  },
  'a grant': (site, shown) => site.permit(shown, grant('ann', 'view')),
  async 'whether they inherit'(site, _, hidden) {
    await permit(site, 'top', forReaders('user:ann'));
    await permit(site, hidden, { inherit: false });
  },
  async 'their parent'(site, shown) {
    await site.page('open');
    await permit(site, 'open', forReaders('user:ann', 'children'));
    await site.send('MoveItem', { id: shown, parent: 'open' });
  },
  async 'a workflow state'(site, _, hidden) {
    await permit(site, 'top', forReaders('user:ann'));
    await site.chain('page', toggle('secret', 'ordinary', 'view', { roles: ['Manager'] }));
    await site.fire(hidden, 'secret-on');
  },
};

async function closedSite() {
  const site = withShorthands(await galley.newSite({ public: false }));
  await site.page('top');
  const seen = async () =>
    (await site.as('ann', { groups: ['news'] }).list('ListItems', { ids: ['a', 'b'] })).map(({ id }) => id);
  return { site, seen };
}

describe.each([
  ['a', 'b'],
  ['b', 'a'],
])('a list shows %s and hides %s', (shown, hidden) => {
  test.each(Object.keys(DIFFERENCES))('if they differ only in %s', async (difference) => {
    const { site, seen } = await closedSite();
    for (const id of ['a', 'b']) await site.page(id, 'top');
    await DIFFERENCES[difference](site, shown, hidden);
    expect(await seen()).toEqual([shown]);
  });

  test('if one is a record and the other a page', async () => {
    const { site, seen } = await closedSite();
    await site.record(shown, 'top');
    await site.page(hidden, 'top');
    await permit(site, 'top', forReaders('user:ann', 'page'));
    expect(await seen()).toEqual([shown]);
  });
});
