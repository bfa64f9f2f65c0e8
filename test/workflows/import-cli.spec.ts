import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { galleyCli, ROOT, scratchFolder, tokenFor, useServer } from '#test/kit/server';
import { PROFILE } from './profile.js';

const server = await useServer();
const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

const files = {
  ...Object.fromEntries(Object.entries(PROFILE).map(([path, text]) => [`profile/${path}`, text])),
  'profile/types.xml': '<object name="portal_types"/>',
  'profile/workflows/retire/scripts/mail.py': 'pass',
  'downloads/copy.xml': Buffer.from(`\uFEFF${PROFILE['workflows/conceal/definition.xml']}`, 'utf16le'),
  'broken/memo/definition.xml': '<dc-workflow>\n<state>\n</dc-workflow>',
  'empty/notes.txt': '',
};
for (const [path, content] of Object.entries(files)) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content);
}

const run = (site, path, args = [], env = {}) =>
  galleyCli(['import-workflows', site.id, join(folder, path), '--url', server.url, ...args], env);
const asRoot = ['--token', tokenFor(ROOT)];
const kinds = async (site) =>
  (await site.ask('GetSite')).workflows.map(({ workflow, kind }) => `${workflow} ${kind}`).sort();

it('imports the workflow files of a profile folder, and prints the warnings', async () => {
  const site = await server.newSite();
  const { status, stdout, stderr } = run(site, 'profile', asRoot);
  expect([status, await kinds(site)]).toEqual([0, ['conceal subtractive', 'retire ordinary']]);
  expect(stdout).toBe('Imported 4 files, with the workflows conceal, retire.\n');
  expect(stderr).toMatch(/^UnknownType: /);
});

it.each(['profile/workflows/conceal', 'profile/workflows/conceal/definition.xml', 'downloads/copy.xml'])(
  'imports %s alone, as subtractive if told so',
  async (path) => {
    const site = await server.newSite();
    expect(run(site, path, ['--subtractive', 'conceal'], { GALLEY_TOKEN: tokenFor(ROOT) }).status).toBe(0);
    expect(await kinds(site)).toEqual(['conceal subtractive']);
  },
);

it('signs a token itself where it has the server’s secret', async () => {
  const site = await server.newSite();
  expect(run(site, 'profile').status).toBe(0);
  expect((await site.events()).at(-1).actor).toBe('import-workflows');
});

it.each([
  ['broken', asRoot, 'broken/memo/definition.xml line 3'],
  ['empty', asRoot, 'holds no definition.xml'],
  ['missing', asRoot, 'cannot be read'],
  ['profile', ['--token', tokenFor({ id: 'eve' })], 'You need administer'],
  ['profile', [...asRoot, '--url', 'nonsense'], 'must be an address'],
])('fails on %s with %#, and says why', async (path, args, why) => {
  const site = await server.newSite();
  const { status, stderr } = run(site, path, args);
  expect([status, await kinds(site)]).toEqual([1, []]);
  expect(stderr).toContain(why);
  expect(stderr).not.toContain('    at ');
});

it('says so if no server answers', async () => {
  const site = await server.newSite();
  await server.stop();
  expect(run(site, 'profile', asRoot).stderr).toContain(`No server answers at ${server.url}`);
});
