import { deepSite, grant } from '#test/access/scenes';
import { useGalley, warningCodes } from '#test/kit/galley';
import { bind, PROFILE } from './profile.js';

const galley = await useGalley();
const upload = (files) => ({
  files: Object.entries(files).map(([path, text]) => ({ path, base64: Buffer.from(text).toString('base64') })),
});
const chains = async (site) =>
  (await site.ask('GetSite')).types.map(({ type, workflows }) => [type, ...workflows].join(' '));
const bindings = (body) => upload({ 'workflows.xml': `<workflow-tool><bindings>${body}</bindings></workflow-tool>` });

it('defines the workflows and binds the types, and only reports the default chain', async () => {
  const site = await deepSite(galley);
  const result = await site.as('m', 'Manager').send('ImportWorkflows', upload(PROFILE));
  expect(result).toMatchObject({ workflows: ['retire', 'conceal'], defaultChain: ['retire'] });
  expect(warningCodes(result)).toEqual(['UnknownType', 'DefaultChainNotApplied']);
  expect(result.warnings[0].detail).toContain('"Plone Site", "Image"');
  expect(await chains(site)).toEqual(['page retire conceal', 'record']);

  await site.as('c', 'Clerk').send('TransitionItem', { id: 'middle', transition: 'conceal' });
  expect([await site.anonymous.outline(), await site.as('c', 'Clerk').title('leaf')]).toEqual(['top', 'leaf']);
});

it('makes a workflow subtractive when its workflows.xml comes later', async () => {
  const site = await deepSite(galley);
  for (const [path, text] of Object.entries(PROFILE)) await site.send('ImportWorkflows', upload({ [path]: text }));
  await site.fire('leaf', 'conceal');
  expect(await site.anonymous.title('leaf')).toBeUndefined();
});

it('leaves items in their states when it is repeated', async () => {
  const site = await deepSite(galley);
  await site.send('ImportWorkflows', upload(PROFILE));
  await site.fire('leaf', 'conceal');
  const before = await site.ask('GetSite');
  await site.send('ImportWorkflows', upload(PROFILE));
  expect([await site.ask('GetSite'), await site.states('leaf')]).toEqual([before, ['open', 'closed']]);
});

it('adds a role map’s roles, and adds to or replaces role grants, but not those of named users', async () => {
  const editor = { to: 'role:Editor', permissions: ['edit', 'delete'] };
  const site = await deepSite(galley, { roles: ['Editor'], grants: [editor, grant('bob', 'delete')] });
  await site.send('ImportWorkflows', upload({ 'rolemap.xml': PROFILE['rolemap.xml'] }));
  expect(await site.ask('GetSite')).toMatchObject({
    roles: ['Editor', 'Clerk'],
    grants: [
      { to: 'role:Editor', permissions: ['edit'] },
      { to: 'user:bob', permissions: ['delete'] },
      { to: 'role:Clerk', permissions: ['edit'] },
      { to: 'role:Owner', permissions: ['delete'] },
    ],
  });
});

it('closes a public site if the role map replaces View without Anonymous', async () => {
  const site = await deepSite(galley);
  const roleMap = '<rolemap><permissions><permission name="View" acquire="False"/></permissions></rolemap>';
  await site.send('ImportWorkflows', upload({ 'rolemap.xml': roleMap }));
  expect(await site.anonymous.title('top')).toBeUndefined();
});

it('binds the known part of a chain that has a dangling name, but then takes no workflow away', async () => {
  const site = await deepSite(galley);
  await site.send('ImportWorkflows', upload(PROFILE));
  const dangling = bind('page', 'lost', 'retire') + bind('record', 'lost', 'conceal');
  expect(warningCodes(await site.send('ImportWorkflows', bindings(dangling)))).toEqual([
    'UnknownWorkflow',
    'UnknownWorkflow',
  ]);
  expect(await chains(site)).toEqual(['page retire conceal', 'record conceal']);
  await site.send('ImportWorkflows', bindings(bind('page')));
  expect(await chains(site)).toEqual(['page', 'record conceal']);
});

it('stores nothing if one file is broken', async () => {
  const site = await deepSite(galley);
  const before = await site.ask('GetSite');
  const refusal = await site.refusal(
    'ImportWorkflows',
    upload({ ...PROFILE, 'rolemap.xml': '<rolemap>\n<roles>\n</rolemap>' }),
  );
  expect(refusal).toMatchObject({ code: 'ValidationFailed', detail: expect.stringContaining('rolemap.xml line 3') });
  expect(await site.ask('GetSite')).toEqual(before);
});
