// The scheduler is off, so that no commit marks a date that passes.
import { setTimeout as sleep } from 'node:timers/promises';
import { useServer } from '#test/kit/server';
import { AnswerCache } from '../../apps/server/src/http/answer-cache.js';

const server = await useServer({ env: { GALLEY_SCHEDULER: 'false' } });

const soon = () => new Date(Date.now() + 1500).toISOString();
const until = (time) => sleep(Date.parse(time) - Date.now() + 5);

/** Asks three times, so that the last answer is a remembered one if any is. */
async function titleFor(caller, params = {}) {
  const ask = () =>
    caller.ask('GetItem', { id: 'a', ...params }).then(
      ({ fields }) => fields.title,
      ({ problem }) => problem.code,
    );
  const [first, ...others] = [await ask(), await ask(), await ask()];
  expect(others).toEqual([first, first]);
  return first;
}

async function newSite() {
  const site = await server.newSite();
  await site.page('a');
  return { site, visitor: server.connect(site.id, { id: null }) };
}

test('a remembered answer ends with a publish, a change of rights, and the site itself', async () => {
  const { site, visitor } = await newSite();
  expect(await titleFor(visitor)).toBe('a');
  await site.save({ id: 'a', fields: { title: 'new' }, action: 'Publish' });
  expect(await titleFor(visitor)).toBe('new');
  await site.send('SetPermissions', { id: 'a', inherit: false, grants: [] });
  expect([await titleFor(site), await titleFor(visitor)]).toEqual(['new', 'NotFound']);
  await site.send('DeleteSite', { confirm: site.id, reason: 'test' });
  expect(await titleFor(site)).toBe('NotFound');
});

test('a remembered answer ends at a stop date, and at a start date', async () => {
  const { site, visitor } = await newSite();
  const time = soon();
  await site.save({ id: 'a', action: 'Publish', stopPublish: time });
  await site.save({ id: 'b', type: 'page', fields: { title: 'b' }, action: 'Publish', startPublish: time });
  const shown = async () => (await visitor.ask('GetTree')).items.map(({ id }) => id);
  await shown();
  expect([await titleFor(visitor), await shown()]).toEqual(['a', ['a']]);
  await until(time);
  expect([await titleFor(visitor), await shown()]).toEqual(['NotFound', ['b']]);
});

test('each view has its own answer', async () => {
  const { site } = await newSite();
  await site.save({ id: 'a', fields: { title: 'draft' } });
  expect([await titleFor(site), await titleFor(site, { drafts: true })]).toEqual(['a', 'draft']);
});

test('the cache keeps to its size, and drops what was used least lately', () => {
  const cache = new AnswerCache(1);
  const body = { etag: '"x"', text: 'x'.repeat(100_000) };
  const keys = Array.from({ length: 20 }, (_, index) => `key ${index}`);
  for (const key of [...keys, ...keys]) cache.offer(key, 1, body);
  expect(keys.filter((key) => cache.get(key, 1))).toEqual(keys.slice(-5));
  expect(cache.get('key 19', 2)).toBeUndefined();
});

test('answers that are asked for once are not kept, and push out none that are asked for often', () => {
  const cache = new AnswerCache(1);
  const body = { etag: '"x"', text: 'x'.repeat(100_000) };
  const crawled = Array.from({ length: 20 }, (_, index) => `page ${index}`);
  for (const key of ['home', 'home', ...crawled]) cache.offer(key, 1, body);
  expect(['home', ...crawled].filter((key) => cache.get(key, 1))).toEqual(['home']);

  cache.offer('home', 2, body);
  expect(cache.get('home', 2)).toBe(body);
});
