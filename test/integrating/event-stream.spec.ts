import { once } from 'node:events';
import { get } from 'node:http';
import { EventSource } from 'eventsource';
import { bearer, ROOT, useServer } from '#test/kit/server';
import { freePort, until } from '#test/kit/until';

const server = await useServer({ args: ['--port', String(await freePort())] });

const addressOf = (site, query = '') => `${server.url}/v1/sites/${site.id}/events${query}`;
const open = (site, actor, query?, headers?) =>
  fetch(addressOf(site, query), { headers: { ...bearer(actor), accept: 'text/event-stream', ...headers } });
const INDEXER_MAY_SUBSCRIBE = { grants: [{ to: 'user:indexer', permissions: ['subscribe'] }] };

test('a standard EventSource follows the feed across a shutdown, a crash and a rebuild', async () => {
  const site = await server.newSite();
  const source = new EventSource(addressOf(site, '?after=2'), {
    fetch: (url, init) => fetch(url, { ...init, headers: { ...init.headers, ...bearer(ROOT) } }),
  });
  const seen = [];
  source.onmessage = ({ data }) => seen.push(JSON.parse(data));
  const publish = async (id) => {
    const { position } = await site.page(id);
    await until(() => seen.at(-1)?.position === position);
  };
  try {
    await publish('a');
    await server.stop('SIGTERM');
    expect(server.process.exitCode).toBe(0);
    await server.start();
    await publish('b');
    await server.restart({ dropViews: true });
    await publish('c');
    expect(seen).toEqual(await site.events(2));
  } finally {
    source.close();
  }
});

test('a stream ends when its token expires', async () => {
  const response = await open(await server.newSite(), { ...ROOT, exp: Math.floor(Date.now() / 1000) + 2 });
  expect(response.headers.get('content-type')).toBe('text/event-stream; charset=utf-8');
  expect(response.headers.get('cache-control')).toContain('no-store');
  expect(await response.text()).toMatch(/^retry: 1000\n\nid: 1\n[^]*\n: Unauthenticated: The token has expired/);
});

test('a stream ends when its token loses subscribe', async () => {
  const site = await server.newSite(INDEXER_MAY_SUBSCRIBE);
  const response = await open(site, { id: 'indexer' });
  await site.send('ConfigureSite', { grants: [] });
  const text = await response.text();
  expect(text).toMatch(/\n: AccessDenied: .*\n\n$/);
  expect(text).not.toContain('SiteConfigured');
});

test.each([
  [{ id: 'eve', roles: ['Editor'] }, '', {}, 403],
  [ROOT, '', { authorization: 'Bearer x' }, 401],
  [ROOT, '?after=x', {}, 400],
  [ROOT, '?limit=5', {}, 400],
  [ROOT, '?colour=red', {}, 400],
  [ROOT, '', { 'last-event-id': '1e3' }, 400],
])('%j with "%s" and %j gets a problem document: %i', async (actor, query, headers, status) => {
  const response = await open(await server.newSite(), actor, query, headers);
  expect(await response.json()).toMatchObject({ status });
  expect(response.status).toBe(status);
});

test('a client that declines a stream gets a page', async () => {
  const response = await open(await server.newSite(), ROOT, '', { accept: 'text/event-stream;q=0, application/json' });
  expect(await response.json()).toMatchObject({ next: null });
});

test('a reader that has stalled holds up neither writers nor a shutdown', async () => {
  const site = await server.newSite();
  const request = get(addressOf(site), { headers: { ...bearer(ROOT), accept: 'text/event-stream' } });
  const [stalled] = await once(request, 'response');
  stalled.on('error', () => undefined);
  for (let n = 0; n < 30; n++) await site.page(`p${n}`, undefined, { body: 'x'.repeat(500_000) });
  await server.stop('SIGTERM');
  request.destroy();
  expect(server.process.exitCode).toBe(0);
  expect(server.output).not.toMatch(/"level":(50|"error")/);
});
