// Every way in which content goes live meets the same three checks: rights, review and hooks.
import { HOUR, useGalley } from '#test/kit/galley';
import { withShorthands } from './scenes.js';

const galley = await useGalley();

const w = { workspace: 'w' };
const NEW = { title: 'new' };
const draft = (site) => site.save({ id: 'a', fields: NEW });
const change = (site) => site.save({ ...w, id: 'a', fields: NEW });
const publish = (site, title) => site.save({ id: 'a', fields: { title }, action: 'Publish' });
const at = () => galley.in(HOUR);

async function released(site) {
  await publish(site, 'new');
  await site.save({ ...w, id: 'a', fields: { title: 'a' } });
  return site.send('PublishWorkspace', w);
}

/** Each way prepares a site, and gives the commands that then put the title "new" live below the page `top`. */
const WAYS = {
  'a save': async () => [['SaveContent', { id: 'a', fields: NEW, action: 'Publish' }]],
  'a new item': async () => [['SaveContent', { type: 'page', parent: 'top', fields: NEW, action: 'Publish' }]],
  'a new language': async () => [['SaveContent', { id: 'a', language: 'da', fields: NEW, action: 'Publish' }]],
  'an edit in live': async () => [['SaveContent', { id: 'a', fields: NEW, forceCurrentVersion: true }]],
  'a draft': (site) => draft(site).then(() => [['SaveContent', { id: 'a', action: 'Publish' }]]),
  'a snapshot': async (site) => {
    const { version } = await site.send('CreateVersion', { id: 'a', label: 'x' });
    return [['SaveContent', { id: 'a', version, fields: NEW, action: 'Publish' }]];
  },
  'a schedule': async () => [['SaveContent', { id: 'a', fields: NEW, action: 'Schedule', startPublish: at() }]],
  'an edit of what is scheduled': async (site) => {
    const { version } = await site.save({ id: 'a', action: 'Schedule', startPublish: at() });
    return [['SaveContent', { id: 'a', version, fields: NEW }]];
  },
  'a release': (site) => change(site).then(() => [['PublishWorkspace', w]]),
  'a swap': (site) => change(site).then(() => [['PublishWorkspace', { ...w, mode: 'swap' }]]),
  'a save in a workspace': async () => [['SaveContent', { ...w, id: 'a', fields: NEW, action: 'Publish' }]],
  'a workspace’s version': (site) =>
    change(site).then(() => [['SaveContent', { id: 'a', version: 2, action: 'Publish' }]]),
  'a scheduled release': (site) => change(site).then(() => [['ScheduleWorkspace', { ...w, at: at() }]]),
  'a copy': async (site) => {
    await site.page('source', undefined, NEW);
    return [['CopyItem', { id: 'source', parent: 'top', publish: true }]];
  },
  'a restore': async (site) => {
    await site.page('gone', 'top', NEW);
    await site.send('DeleteItem', { id: 'gone' });
    return [['RestoreItem', { id: 'gone' }]];
  },
  'a rollback': async (site) => {
    const { version } = await publish(site, 'new');
    await publish(site, 'a');
    return [['RollBack', { id: 'a', version, publish: true }]];
  },
  'a revert': async (site) => [
    ['RevertRelease', { ...w, release: (await released(site)).release }],
    ['PublishWorkspace', w],
  ],
  'an approval': async (site) => {
    await site.review('top', { review: 'quick', publishOnApproval: true });
    const { version } = await site.save({ id: 'a', fields: NEW, action: 'RequestApproval' });
    return [['ApproveVersion', { id: 'a', version }]];
  },
  'a batch': async () => {
    const saves = [{ fields: NEW }, { action: 'Publish' }];
    return [['Batch', { commands: saves.map((save) => ({ name: 'SaveContent', data: { id: 'a', ...save } })) }]];
  },
};

async function attempt(way, role, obstacle?) {
  const site = withShorthands(await galley.newSite());
  await site.page('top');
  await site.page('a', 'top');
  const commands = await WAYS[way](site);
  await obstacle?.(site);
  let outcome = 'accepted';
  try {
    for (const [name, body] of commands) await site.as('pat', role).send(name, body);
  } catch (error) {
    if (!error.problem) throw error;
    outcome = [error.problem.code, ...(error.problem.missing ?? [])].join(' ');
  }
  await galley.advance(2 * HOUR, site);
  const [failure] = await site.list('ReadEvents', { types: ['ScheduledPublishFailed'] });
  const live = await site.anonymous.list('ListItems', { parent: 'top', language: 'da' });
  return {
    outcome: outcome === 'accepted' && failure ? failure.data.code : outcome,
    isLive: live.some(({ fields }) => fields.title === NEW.title),
  };
}

describe.each(Object.keys(WAYS))('%s', (way) => {
  it('goes live when nothing stands in the way', async () => {
    expect(await attempt(way, 'Manager')).toEqual({ outcome: 'accepted', isLive: true });
  });

  it('needs the right to publish', async () => {
    expect(await attempt(way, 'Editor')).toEqual({ outcome: 'AccessDenied publish', isLive: false });
  });

  it('needs the approval of the review that covers it, also from a superuser', async () => {
    const outcome = await attempt(way, { superuser: true }, (site) => site.review('top'));
    expect(outcome).toEqual({ outcome: 'ApprovalRequired', isLive: false });
  });

  it('is stopped by a hook', async () => {
    const veto = (site) => galley.before(site, 'Publishing', (event) => event.fields.title === 'new' && event.cancel());
    expect(await attempt(way, { superuser: true }, veto)).toEqual({ outcome: 'Cancelled', isLive: false });
  });
});
