import { useGalley } from '#test/kit/galley';
import { deepSite, grant, toggle } from './scenes.js';

const galley = await useGalley();
const draft = async (site, id, more?) => (await site.save({ id, fields: { title: 'draft' }, ...more })).version;
const grantsOf = async (site, id) =>
  (await site.ask('GetPermissions', { id })).grants.map(({ to, permissions }) => `${to} ${permissions}`);

describe('a new version', () => {
  it('copies the page’s settings and the grants that reach it, but not the site’s', async () => {
    const site = await deepSite(galley);
    const scopes = ['page', 'children', 'pageAndChildren', 'descendants', 'pageAndDescendants'];
    await site.permit('top', ...scopes.map((scope) => grant(scope, 'edit', scope)));
    await site.send('SetPermissions', { id: 'middle', owner: 'olga', group: 'legal', grants: [grant('bob', 'read')] });
    const { permissions } = await site.version('middle', await draft(site, 'middle'));
    expect(permissions).toMatchObject({ owner: 'olga', group: 'legal', inherit: true, grants: [{ to: 'user:bob' }] });
    expect(permissions.inherited.map(({ to, scope }) => `${to} ${scope}`)).toEqual([
      'user:children page',
      'user:pageAndChildren pageAndChildren',
      'user:descendants pageAndDescendants',
      'user:pageAndDescendants pageAndDescendants',
    ]);
    expect((await site.version('note', await draft(site, 'note'))).permissions).toBeNull();
  });
});

describe('editing a draft', () => {
  it('goes by its copy, and a refusal says so; making a version goes by live', async () => {
    const site = await deepSite(galley);
    await site.permit('top', grant('early', 'edit'));
    await draft(site, 'leaf');
    await site.permit('top', grant('early', 'read'), grant('late', 'edit'));
    const [early, late] = [site.as('early'), site.as('late')];

    expect(await early.save({ id: 'leaf', fields: { title: 'x' } })).toMatchObject({ version: 2 });
    expect(await early.code('SaveContent', { id: 'leaf', forceNewVersion: true })).toBe('AccessDenied');
    expect((await late.refusal('SaveContent', { id: 'leaf' })).detail).toContain('its own copy');
    expect(await late.save({ id: 'leaf', forceNewVersion: true })).toMatchObject({ version: 3 });
  });

  it('goes by the tree where the site says follow', async () => {
    const site = await deepSite(galley, { versionPermissions: 'follow' });
    await site.permit('top', grant('early', 'edit'));
    const version = await draft(site, 'leaf');
    await site.permit('top', grant('early', 'read'), grant('late', 'edit'));
    expect(await site.allows('leaf', 'edit', { user: 'early', version })).toBe(false);
    expect(await site.allows('leaf', 'edit', { user: 'late', version })).toBe(true);
  });

  it('meets the site’s grants and the states as the page does now', async () => {
    const site = await deepSite(galley);
    await site.chain('page', toggle('frozen', 'subtractive', 'edit', { roles: ['Editor'] }));
    await site.send('SetPermissions', { id: 'leaf', inherit: false });
    const editor = { roles: ['Editor'], version: await draft(site, 'leaf') };
    expect(await site.allows('leaf', 'edit', editor)).toBe(false);
    await site.send('SetPermissions', { id: 'leaf', inherit: true });
    expect(await site.allows('leaf', 'edit', editor)).toBe(true);
    await site.fire('top', 'frozen-on');
    expect(await site.allows('leaf', 'edit', editor)).toBe(false);
  });

  it('takes view from the live page, not from the copy', async () => {
    const site = await deepSite(galley, { public: false });
    await site.chain('page', toggle('open', 'ordinary', 'edit', { roles: ['Authenticated'] }));
    await site.fire('leaf', 'open-on');
    await draft(site, 'leaf');
    await site.permit('leaf', grant('bob', 'view'));
    expect(await site.as('bob').save({ id: 'leaf', fields: { title: 'x' } })).toMatchObject({ version: 2 });
  });
});

describe('permissions set on a version', () => {
  it('need administer on the live page', async () => {
    const site = await deepSite(galley);
    const version = await draft(site, 'leaf');
    await site.send('SetPermissions', { id: 'leaf', version, grants: [grant('bob', 'administer')] });
    expect((await site.as('bob').refusal('SetPermissions', { id: 'leaf', version })).missing).toEqual(['administer']);
  });

  it('act on that version at once, and on the page when it is published', async () => {
    const site = await deepSite(galley);
    const version = await draft(site, 'leaf');
    await site.send('SetPermissions', { id: 'leaf', version, inherit: false, group: 'legal' });
    expect(await site.allows('leaf', 'edit', { roles: ['Editor'], version })).toBe(false);
    expect(await site.anonymous.title('leaf')).toBe('leaf');
    await site.save({ id: 'leaf', action: 'Publish' });
    expect(await site.ask('GetPermissions', { id: 'leaf' })).toMatchObject({
      inherit: false,
      group: 'legal',
      site: [],
    });
    expect(await site.anonymous.title('leaf')).toBeUndefined();
  });

  it('pass to a child, and merge with what live did meanwhile', async () => {
    const site = await deepSite(galley);
    await site.permit('leaf', grant('dropped', 'edit'), grant('revoked', 'edit'));
    const version = await draft(site, 'leaf');
    await site.permit('leaf', grant('dropped', 'edit'), grant('joined', 'edit'));
    await site.send('SetPermissions', {
      id: 'leaf',
      version,
      grants: [grant('revoked', 'edit'), grant('added', 'edit')],
    });
    await site.save({ id: 'leaf', forceNewVersion: true, action: 'Publish' });
    expect(await grantsOf(site, 'leaf')).toEqual(['user:joined edit', 'user:added edit']);
  });

  it('follow the page once, so no rollback brings back a revoked grant', async () => {
    const site = await deepSite(galley);
    const version = await draft(site, 'leaf');
    await site.send('SetPermissions', { id: 'leaf', version, grants: [grant('bob', 'edit')] });
    await site.save({ id: 'leaf', action: 'Publish' });
    await site.permit('leaf');
    await site.send('RollBack', { id: 'leaf', version, publish: true });
    expect(await grantsOf(site, 'leaf')).toEqual([]);
  });

  it('follow from a workspace’s version that only moves the page', async () => {
    const site = await deepSite(galley);
    await site.send('MoveItem', { id: 'leaf', parent: 'top', workspace: 'w' });
    await site.send('SetPermissions', { id: 'leaf', version: 2, grants: [grant('bob', 'edit')] });
    await site.send('PublishWorkspace', { workspace: 'w' });
    expect(await grantsOf(site, 'leaf')).toEqual(['user:bob edit']);
  });
});
