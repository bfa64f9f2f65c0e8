import { jest } from '@jest/globals';
import { Sites } from '#engine';
import { useGalley, warningCodes } from '#test/kit/galley';

const galley = await useGalley({ queueLimit: 20, openSites: 2 });
let site;
beforeEach(async () => void (site = await galley.newSite()));

const create = (id, more = {}) => ({ name: 'SaveContent', data: { id, type: 'page', action: 'Publish', ...more } });

describe('an idempotency key', () => {
  const key = { idempotencyKey: 'k' };

  test('gives a repeat the first result and writes nothing, also after a rebuild', async () => {
    const [first, racing] = await Promise.all([0, 1].map(() => site.save({ type: 'page', action: 'Publish' }, key)));
    await galley.restart({ dropViews: true });
    expect([
      racing,
      await site.save({ action: 'Publish', type: 'page' }, key),
      await site.events(first.position),
    ]).toEqual([first, first, []]);
  });

  test('is refused with another body, but is free for another actor', async () => {
    const { id } = await site.save({ type: 'page' }, key);
    expect(await site.code('SaveContent', { type: 'page', first: true }, key)).toBe('IdempotencyKeyReused');
    expect((await site.as('e', 'Editor').save({ type: 'page' }, key)).id).not.toBe(id);
  });

  test('is recorded by a success that changed nothing, but not by a refusal or a dry run', async () => {
    await site.refusal('SaveContent', { id: 'none' }, key);
    await site.send('PublishWorkspace', { workspace: 'w', dryRun: true }, key);
    const empty = await site.send('PublishWorkspace', { workspace: 'w' }, key);
    await site.save({ type: 'page', workspace: 'w' });
    await galley.restart({ dropViews: true });
    expect([await site.send('PublishWorkspace', { workspace: 'w' }, key), await site.outline()]).toEqual([empty, '']);
  });
});

describe('a batch', () => {
  test('is one commit in which each command sees those before it', async () => {
    const { position } = (await site.events()).at(-1);
    const result = await site.send('Batch', {
      commands: [create('a'), create('b', { parent: 'a', stopPublish: galley.in(-1) })],
    });
    expect([result.results.map(({ id }) => id), result.results.map(warningCodes), warningCodes(result)]).toEqual([
      ['a', 'b'],
      [[], ['AlreadyExpired']],
      ['AlreadyExpired'],
    ]);
    expect(new Set((await site.events(position)).map(({ commit }) => commit)).size).toBe(1);
  });

  test.each([
    [create('a'), 'AlreadyExists'],
    [create('b', { colour: 'red' }), 'ValidationFailed'],
    [{ name: 'constructor', data: {} }, 'NotFound'],
    [{ name: 'Batch', data: { commands: [] } }, 'ValidationFailed'],
  ])('fails whole with its first failure (%#)', async (second, code) => {
    const define = { name: 'DefineType', data: { type: 'lost', kind: 'page', fields: {} } };
    expect(
      await site.refusal('Batch', { commands: [define, create('a'), second, create('c', { parent: 'none' })] }),
    ).toMatchObject({ code, index: 2 });
    expect([await site.outline(), await site.code('SaveContent', { type: 'lost' })]).toEqual(['', 'ValidationFailed']);
  });
});

describe('the writer', () => {
  test('appends waiting commands together, and one refusal among them spoils nothing', async () => {
    const append = jest.spyOn(galley.app.get(Sites).log, 'append');
    const ids = ['a', 'b', 'a', ...'cdefghijklmnopq'];
    const outcomes = await Promise.allSettled(ids.map((id) => site.page(id)));
    expect(outcomes.flatMap(({ reason }, index) => (reason ? [[index, reason.code]] : []))).toEqual([
      [2, 'AlreadyExists'],
    ]);
    expect(append.mock.calls.length).toBeLessThan(ids.length - 1);
    append.mockRestore();
    expect((await site.events()).every(({ position }, index) => position === index + 1)).toBe(true);
  });

  test('refuses what would overfill its queue, and takes commands again afterwards', async () => {
    const outcomes = await Promise.allSettled(Array.from({ length: 25 }, () => site.save({ type: 'page' })));
    expect(outcomes.map(({ reason }) => reason?.code).slice(19, 21)).toEqual([undefined, 'Unavailable']);
    await site.page('a');
  });

  test('closes idle sites, which open again with nothing lost', async () => {
    await site.page('a');
    for (let n = 0; n < 3; n++) await galley.newSite();
    expect([...galley.app.get(Sites).opened].map(({ id }) => id)).not.toContain(site.id);
    expect(await site.outline()).toBe('a');
  });
});
