import { ROOT, tokenFor, useServer } from '#test/kit/server';
import { browserTest, useBrowser } from './browser.js';

const server = await useServer({ args: ['--demo'] });
const open = useBrowser();
const demo = server.connect('demo', ROOT);

async function printedLink() {
  while (!/#token=\S+\n/.test(server.output)) await new Promise((resolve) => setTimeout(resolve, 10));
  return /http\S+#token=\S+/.exec(server.output)[0];
}

const linkTo = (site, path, actor = ROOT) => `${server.url}/console/${site}${path}#token=${tokenFor(actor)}`;

test('serves one page at every address, under a policy that allows nothing from elsewhere', async () => {
  const [top, deep] = await Promise.all(
    ['/console', '/console/demo/content/a.js/edit'].map((path) => fetch(server.url + path)),
  );
  const html = await top.text();
  expect(await deep.text()).toBe(html);
  expect(deep.headers.get('cache-control')).toBe('no-cache');
  expect(deep.headers.get('content-security-policy')).toMatch(/^default-src 'none'(; [a-z-]+ '(self|none|script)')+$/);
  const script = await fetch(server.url + /src="([^"]+)"/.exec(html)[1], { method: 'HEAD' });
  expect(script.headers.get('cache-control')).toContain('immutable');
  expect((await fetch(`${server.url}/console/_assets/missing.js`)).status).toBe(404);
});

browserTest(
  'every screen of the demo has something to show, and axe finds nothing serious',
  async () => {
    const tab = await open(await printedLink());
    await tab.see('Stocktaking sale');
    expect(tab.page.url()).toBe(`${server.url}/console/demo/content`);
    const screens = [
      ['/content/moby-dick/edit?at=now', 'Shared by all languages.'],
      ['/content/visit/versions?drafts=true', 'lighthouse'],
      ['/content/second-shop/workflow', 'Until the lease is signed.'],
      ['/content/fiction/access?workspace=relaunch', 'user:intern'],
      ['/workspaces', '1 conflict'],
      ['/workspaces/relaunch', 'was changed in live too.'],
      ['/releases', 'Club night moves to Thursday'],
      ['/events?type=Transitioned', 'second-shop'],
      ['/trash', 'Winter quiz'],
    ];
    for (const [index, [path, text]] of screens.entries()) {
      await tab.page.emulateMedia({ colorScheme: index % 2 ? 'dark' : 'light' });
      await tab.goTo(`/console/demo${path}`);
      await tab.see(text);
      expect([path, await tab.barriers()]).toEqual([path, []]);
    }
  },
  180_000,
);

browserTest(
  'a change goes from a workspace through a conflict and a review to live, and is reverted',
  async () => {
    const tab = await open(await printedLink(), { refusals: [409] });
    const { page, role, press, follow, see, confirm } = tab;
    const preview = role('region', 'Content in this view');

    await see('Harbour festival');
    await tab.view('Workspace');
    await tab.row('About us').click();
    await follow('Edit');
    await page.getByLabel('Body').fill('A shop and a café by the harbour.');
    await press('Save');
    await see('Changed', tab.row('About us'));
    await follow('Preview');
    await see('A shop and a café by the harbour.', preview);
    expect((await demo.fields('about')).body).toBe('A shop by the harbour.');

    await follow('Review changes');
    await press('Publish all');
    await see('“delivery” (en) is in conflict', tab.dialog);
    expect(await role('button', 'Publish', tab.dialog).isDisabled()).toBe(true);
    expect(await tab.barriers()).toEqual([]);
    await page.keyboard.press('Escape');
    await role('radio', 'Keep live’s').check();
    await press('Resolve');
    await role('button', 'Resolve').waitFor({ state: 'detached' });

    for (const [outcome, notice] of [
      ['In review: Sign-off', 'It now waits in the stage “Sign-off”'],
      ['Approved', 'Approved. It is not published yet'],
    ]) {
      await press('Approve');
      await see(/Approve version \d+ of “Returns”/, tab.dialog);
      await confirm('Approve');
      await see(notice);
      await see(outcome, role('region', 'Returns (en)'));
    }
    await press('Publish all');
    await see('7 changes will go live');
    await page.getByLabel('Comment').fill('The relaunch');
    await confirm('Publish');
    await see('No changes');
    expect(await demo.fields('delivery')).toMatchObject({
      title: 'Delivery and collection',
      body: expect.stringContaining('5 euros'),
    });

    await follow('Content');
    await tab.row('About us').click();
    await see('A shop and a café by the harbour.', preview);
    await tab.view('Time');
    await page.locator('[role=slider][aria-valuenow="4"]').press('ArrowLeft');
    await see('Release: The relaunch');
    await page.keyboard.press('ArrowLeft');
    await see('A shop by the harbour.', preview);
    await tab.row('The reading café').waitFor({ state: 'detached' });
    await page.keyboard.press('End');
    await tab.row('What’s on at the festival').waitFor();

    await follow('Releases');
    await press('Revert', page.getByRole('listitem').filter({ hasText: 'The relaunch' }));
    await confirm('Revert');
    await see(`The revert staged ${(await demo.changes('relaunch')).length} changes in “`);
    await role('checkbox', 'Select About us (en)').check();
    await press('Publish 1 selected');
    await confirm('Publish');
    expect([(await demo.fields('about')).body, await demo.title('cafe')]).toEqual([
      'A shop by the harbour.',
      'The reading café',
    ]);

    await press('Request approval');
    await press('Reject');
    await confirm('Reject');
    await see('Rejected', role('region', 'Returns (en)'));
    await press('Discard all');
    expect(await demo.changes('relaunch')).not.toEqual([]);
    await confirm('Discard');
    expect(await demo.changes('relaunch')).toEqual([]);
  },
  180_000,
);

browserTest('says who saved first, keeps what was typed, and rolls back', async () => {
  const site = await server.newSite();
  await site.page('a');
  // An editor may not follow the feed, so it is the save that meets the other's change.
  const tab = await open(linkTo(site.id, '/content/a/edit', { id: 'second', roles: ['Editor', 'Reviewer'] }), {
    refusals: [409],
  });
  await tab.page.getByLabel('Title').fill('mine');
  await site.as('first', 'Editor').save({ id: 'a', fields: { body: 'theirs' } });
  await tab.page.keyboard.press('Control+s');
  await tab.see('While you were editing, first made the changes below.');
  await tab.press('Keep my edits');
  await tab.page.getByLabel('Price').fill('1,5');
  await tab.press('Save');
  await tab.see('Price must be a number.');
  expect(await tab.page.getByLabel('Price').getAttribute('aria-invalid')).toBe('true');
  await tab.page.getByLabel('Price').fill('1.5');
  await tab.press('Publish');
  await tab.see('Published', tab.role('region', 'Edit'));
  expect(await site.fields('a')).toEqual({ title: 'mine', body: 'theirs', price: 1.5 });

  await tab.follow('Versions');
  await tab.see('mine', tab.page.locator('ins'));
  await tab.press('Roll back to version 1');
  await tab.page.getByLabel('Publish it at once').check();
  await tab.confirm('Roll back');
  expect(await site.fields('a')).toEqual({ title: 'a' });
});

browserTest('marks the field that a save is refused for, and leads from live to the draft', async () => {
  const site = await server.newSite();
  const title = { type: 'string', required: true, unique: 'site', publishUnique: true };
  await site.send('DefineType', { type: 'shop', kind: 'page', fields: { title } });
  for (const id of ['north', 'south'])
    await site.send('SaveContent', { id, type: 'shop', fields: { title: id }, action: 'Publish' });
  const tab = await open(linkTo(site.id, '/content/south/edit'), { refusals: [400, 409, 422] });
  const input = tab.page.getByLabel('Title');
  for (const [text, fault] of [
    ['north', 'Title is already used by another published item.'],
    ['', 'Title must be filled in.'],
  ]) {
    await input.fill(text);
    await tab.press('Publish');
    await tab.see(fault);
    expect(await input.getAttribute('aria-invalid')).toBe('true');
  }

  await input.fill('South quay');
  await tab.press('Save');
  await tab.see('Version 2');
  await tab.follow('Preview');
  await tab.see('Version 2 is saved, but is not live.');
  await tab.follow('See the draft');
  await tab.see('South quay', tab.role('region', 'Content in this view'));
});

browserTest('shows markup as text, and follows changes as they happen', async () => {
  const markup = '<img src=x onerror=alert(1)><b>bold</b>';
  const site = await server.newSite();
  const tab = await open(linkTo(site.id, '/content'));
  await tab.see('No pages in this view');
  await site.page('a', undefined, { title: markup });
  await tab.row(markup).click();
  await tab.role('heading', markup).waitFor();
  await tab.see(markup, tab.role('region', 'Content in this view'));
  expect(await tab.page.locator('main :is(img, b)').count()).toBe(0);

  await tab.goTo(`/console/${site.id}/events?type=Saved&item=a`);
  await tab.see('v1 · en');
  await site.save({ id: 'a', fields: { body: markup } });
  await tab.page.getByText('v2 · en').click();
  await tab.see(`"body": "${markup}"`);
  expect(await tab.page.locator('main :is(img, b)').count()).toBe(0);
});

browserTest('a link finds an item far down a long level, and the keyboard goes on from there', async () => {
  const site = await server.newSite();
  const pageOf = (id, parent?) => ({ name: 'SaveContent', data: { id, parent, type: 'page', action: 'Publish' } });
  const many = Array.from({ length: 250 }, (_, index) => pageOf(`p${index}`, 'top'));
  await site.send('Batch', { commands: [pageOf('top'), ...many, pageOf('leaf', 'p241')] });
  const tab = await open(linkTo(site.id, '/content/p240'));
  await tab.row('p240').waitFor();
  expect(await tab.page.getByRole('treeitem').count()).toBeLessThan(60);
  await tab.page.getByRole('tree').press('ArrowDown');
  await tab.page.keyboard.press('ArrowRight');
  await tab.row('leaf').waitFor();
  for (const key of ['ArrowDown', 'Enter']) await tab.page.keyboard.press(key);
  await tab.role('heading', 'leaf').waitFor();
});

browserTest('signs in with a token, explains a refusal of access, and signs out', async () => {
  const tab = await open(`${server.url}/console/demo/content/second-shop/access`, {
    refusals: [401],
    viewport: { width: 390, height: 800 },
  });
  const token = tab.page.getByLabel('Token');
  await token.fill(tokenFor(ROOT, 'another secret'));
  await tab.press('Sign in');
  await tab.page.locator('[aria-invalid=true]').waitFor();
  expect(await tab.barriers()).toEqual([]);
  await token.fill(tokenFor(ROOT));
  await tab.press('Sign in');

  await tab.page.getByLabel('Who').selectOption('Someone else');
  await tab.page.getByLabel('Roles').fill('role:Editor');
  await tab.see(/The state "confidential" .* takes view from .*role:Editor/);
  await tab.see('also gives view');
  await tab.press('root');
  await tab.role('menuitem', 'Sign out').click();
  await token.waitFor();
  expect(await tab.page.evaluate('JSON.stringify([sessionStorage, localStorage])')).not.toContain('eyJ');
});

browserTest('creates, translates, schedules, deletes and restores', async () => {
  const site = await server.newSite();
  const tab = await open(linkTo(site.id, '/content'), { timezoneId: 'Europe/Berlin' });
  const { page, press, see, confirm } = tab;
  await press('New top-level page');
  await page.getByLabel('Title').fill('News');
  await tab.role('textbox', 'Id').fill('news');
  await confirm('Create');
  await press('Save and…');
  await tab.role('menuitem', 'Schedule…').click();
  await page.getByLabel('Publish at').fill('2999-01-01T10:00');
  await confirm('Schedule');
  await see('Scheduled', tab.row('News'));
  expect((await site.version('news', 1)).startPublish).toBe('2999-01-01T09:00:00.000Z');
  await tab.follow('Versions');
  await page.locator('.versions time[datetime="2999-01-01T09:00:00.000Z"]').waitFor();
  await tab.follow('Edit');

  await page.getByLabel('Language').selectOption('de');
  await see('There is no German version yet.');
  await page.getByLabel('Title').fill('Neues');
  await press('Save');
  await tab.row('Neues').waitFor();

  await press('Actions');
  await tab.role('menuitem', 'Delete…').click();
  await confirm('Delete');
  await tab.follow('Trash');
  await press('Restore');
  await confirm('Restore');
  expect(await site.title('news', { drafts: true, language: 'de' })).toBe('Neues');
});
