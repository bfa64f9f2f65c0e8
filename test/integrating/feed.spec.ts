import { EventBus } from '@nestjs/cqrs';
import { firstValueFrom, take, toArray } from 'rxjs';
import { Feed, Sites } from '#engine';
import { StoreDouble } from '#test/double/double';
import { ROOT, startGalley, useGalley } from '#test/kit/galley';
import { until } from '#test/kit/until';

const galley = await useGalley({ openSites: 1 });
const feed = () => galley.app.get(Feed);

function watch(site, request?) {
  const seen = { events: [], end: undefined };
  const subscription = feed()
    .observe({ site: site.id, actor: ROOT, ...request })
    .subscribe({
      next: (event) => seen.events.push(event),
      error: (error) => (seen.end = error.code),
      complete: () => (seen.end = 'complete'),
    });
  const reach = async ({ position }) => until(() => seen.events.at(-1)?.position >= position);
  return Object.assign(seen, { subscription, reach });
}

test('readers that join during writes each get every event once, in order', async () => {
  const site = await galley.newSite();
  const readers = [];
  for (let round = 0; round < 10; round++) {
    readers.push(watch(site));
    await Promise.all(Array.from({ length: 10 }, (_, index) => site.page(`p${round}-${index}`)));
  }
  const all = await site.events();
  for (const reader of readers) {
    await reader.reach(all.at(-1));
    expect(reader.events).toEqual(all);
  }
});

test('it resumes after a position, also one that is yet to come, and filters by type', async () => {
  const site = await galley.newSite();
  const { position } = await site.page('a');
  const next = firstValueFrom(
    feed()
      .observe({ site: site.id, actor: ROOT, after: position, types: ['Published', 'Created'] })
      .pipe(take(2), toArray()),
  );
  const ahead = watch(site, { after: position + 2 });
  await ahead.reach(await site.page('b'));
  expect((await next).map(({ type, subject }) => `${type} ${subject}`)).toEqual(['Created b', 'Published b']);
  expect(ahead.events).toEqual(await site.events(position + 2));
});

test('an idle feed lets its site close, and goes on when it is written again', async () => {
  const site = await galley.newSite();
  const reader = watch(site);
  await reader.reach(await site.page('a'));
  await galley.newSite();
  await galley.newSite();
  expect(Array.from(galley.app.get(Sites).opened, ({ id }) => id)).not.toContain(site.id);
  await reader.reach(await site.page('b'));
  expect(reader.events).toEqual(await site.events());
});

test('a reader that is far behind holds one small batch, and writers go on', async () => {
  const site = await galley.newSite();
  const batches = feed().batches({ site: site.id, actor: ROOT });
  await batches.next();
  for (let n = 0; n < 10; n++) await site.page(`p${n}`, undefined, { body: 'x'.repeat(200_000) });
  expect(JSON.stringify((await batches.next()).value).length).toBeLessThan(500_000);
  await batches.return();
});

test('it fails when its actor loses subscribe, and shows nothing from then on', async () => {
  const site = await galley.newSite({ grants: [{ to: 'user:indexer', permissions: ['subscribe'] }] });
  const reader = watch(site, { actor: { id: 'indexer' }, types: ['Published'] });
  await reader.reach(await site.page('a'));
  await site.send('ConfigureSite', { grants: [] });
  await site.page('secret');
  expect(await until(() => reader.end)).toBe('AccessDenied');
  expect(reader.events.map(({ subject }) => subject)).toEqual(['a']);
});

test.each([
  [{ actor: { id: 'eve', roles: ['Editor'] } }, 'AccessDenied'],
  [{ actor: { ...ROOT, sites: ['other'] } }, 'AccessDenied'],
  [{ site: 'missing' }, 'NotFound'],
  [{ after: -1 }, 'ValidationFailed'],
])('%j is refused with %s', async (request, code) => {
  const reader = watch(await galley.newSite(), request);
  expect(await until(() => reader.end)).toBe(code);
});

test('a signal ends a feed that is waiting, and so does a shutdown', async () => {
  const site = await galley.newSite();
  const stop = new AbortController();
  const [stopped, other] = [watch(site, { signal: stop.signal }), watch(site)];
  await stopped.reach(await site.page('a'));
  stop.abort();
  expect(await until(() => stopped.end)).toBe('complete');
  expect(other.end).toBeUndefined();
  await galley.restart();
  expect(await until(() => other.end)).toBe('complete');
});

test("with two nodes, a feed has both nodes' events, and an EventBus only its own node's", async () => {
  const store = await StoreDouble.start();
  const [writer, other] = await Promise.all([startGalley({ store: store.url }), startGalley({ store: store.url })]);
  try {
    const heard = [];
    other.app.get(EventBus).subscribe(({ type, subject }) => type === 'Published' && heard.push(subject));
    const site = await writer.newSite();
    await site.page('a');
    const events = other.app.get(Feed).events({ site: site.id, actor: ROOT, types: ['Published'] });
    const next = async () => (await events.next()).value.subject;
    expect(await next()).toBe('a');
    await site.page('b');
    expect(await next()).toBe('b');
    await other.connect(site.id, ROOT).page('c');
    expect(await next()).toBe('c');
    expect(heard).toEqual(['c']);
  } finally {
    await Promise.all([writer.remove(), other.remove()]);
    store.stop();
  }
});
