import { spawnSync } from 'node:child_process';
import { GalleyClient, GalleyError, isGalleyError } from '#client';
import { ROOT, tokenFor, useServer } from '#test/kit/server';

const server = await useServer();

async function connect(options = {}) {
  const site = await server.newSite();
  const galley = new GalleyClient({ url: server.url, token: tokenFor(ROOT), ...options });
  return { site, galley, client: galley.site(site.id) };
}

const NEW_PAGE = { type: 'page', fields: { title: 'Ä & b' }, action: 'Publish' } as const;

test('sends commands and asks queries', async () => {
  const { client } = await connect();
  const saved = await client.send('SaveContent', { id: 'a', ...NEW_PAGE });
  expect(saved).toMatchObject({ id: 'a', version: 1, status: 'Published', warnings: [] });
  expect((await client.ask('GetVersion', { id: 'a', version: 'published' })).fields).toEqual({ title: 'Ä & b' });
  expect((await client.ask('GetItem', { id: 'a', at: '2999-01-01T00:00:00+01:00' })).version).toBe(1);
  const { items } = await client.ask('ReadEvents', { types: ['Created', 'Published'] });
  expect(items.map(({ type }) => type)).toEqual(['Created', 'Published']);
});

test('a refusal is a GalleyError with its facts, and is not sent again', async () => {
  let requests = 0;
  const { client } = await connect({ fetch: (url, init) => (requests++, fetch(url, init)) });
  const { revision } = await client.send('SaveContent', { id: 'a', ...NEW_PAGE });
  const error = await client.send('SaveContent', { id: 'a', expectedRevision: 0 }).catch((error) => error);
  expect(error).toBeInstanceOf(GalleyError);
  expect([error.code, error.status, error.facts]).toEqual(['RevisionConflict', 409, { revision }]);
  expect([isGalleyError(error, 'Locked', 'RevisionConflict'), isGalleyError(error, 'Locked')]).toEqual([true, false]);
  expect(requests).toBe(2);
});

test('a command whose answer is lost is sent again, and runs once', async () => {
  let lost = 0;
  const { client, site } = await connect({
    async fetch(url, init) {
      const response = await fetch(url, init);
      if (++lost === 1) throw new TypeError('fetch failed');
      return lost === 2 ? new Response('<h1>Bad gateway</h1>', { status: 502 }) : response;
    },
  });
  const { id } = await client.send('SaveContent', NEW_PAGE);
  expect(lost).toBe(3);
  expect(await site.outline()).toBe(id);
});

test('gives up on a silent server after its retries', async () => {
  let requests = 0;
  const silent = (_, { signal }) =>
    new Promise((_, reject) => (requests++, signal.addEventListener('abort', () => reject(signal.reason))));
  const { client } = await connect({ fetch: silent, timeout: 5, retries: 1 });
  await expect(client.ask('GetSite')).rejects.toMatchObject({ code: 'Unavailable' });
  expect(requests).toBe(2);
});

test('a signal ends the retries', async () => {
  const stop = new AbortController();
  const failing = async () => (setTimeout(() => stop.abort('enough')), new Response('', { status: 503 }));
  const { client } = await connect({ fetch: failing });
  await expect(client.ask('GetSite', {}, { signal: stop.signal })).rejects.toBe('enough');
});

test('lists go page by page, and only as far as they are read', async () => {
  const urls = [];
  const { client, galley, site } = await connect({ fetch: (url, init) => (urls.push(url), fetch(url, init)) });
  await client.batch([...'abcde'].map((id) => ({ name: 'SaveContent', data: { id, ...NEW_PAGE } })));
  const ids = [];
  for await (const { id } of client.list('ListItems', { limit: 2 })) if (ids.push(id) === 4) break;
  expect([ids.join(''), urls.length]).toEqual(['abcd', 3]);
  for await (const { id } of galley.sites()) ids.push(id);
  expect(ids).toContain(site.id);
});

test('a query waits for the writes before it', async () => {
  const urls = [];
  const { client } = await connect({ fetch: (url, init) => (urls.push(url), fetch(url, init)) });
  const { position } = await client.send('SaveContent', { id: 'a', ...NEW_PAGE });
  await client.ask('GetItem', { id: 'a', minPosition: 1 });
  expect(new URL(urls[1]).searchParams.get('minPosition')).toBe(String(position));
  expect(client.position).toBe(position);
});

test.each(['', '.', '..', '../tree', 'a?b'])('the id "%s" reaches no other route', async (id) => {
  const { client } = await connect();
  await expect(client.ask('GetItem', { id })).rejects.toMatchObject({ code: 'ValidationFailed' });
});

test('names a bad url, a bad token and an answer that is not from Galley', async () => {
  expect(() => new GalleyClient({ url: 'localhost:4800' })).toThrow('url must start with http');
  const { client } = await connect({ token: 'two words' });
  await expect(client.ask('GetSite')).rejects.toMatchObject({ code: 'Unauthenticated' });
  const { client: astray } = await connect({ fetch: async () => new Response('<html>') });
  await expect(astray.ask('GetSite')).rejects.toThrow("Check the client's url");
});

test.each(['/v1/sites/demo', '/v1/sites/demo/', '/v1/sites'])('refuses a url that ends in %s', (path) => {
  expect(() => new GalleyClient({ url: `${server.url}/cms${path}` })).toThrow(
    `url must be the server's address, ${server.url}/cms, not a site's.`,
  );
});

test('names a query that does not exist or is not a list, and sends nothing', async () => {
  let requests = 0;
  const { client } = await connect({ fetch: (url, init) => (requests++, fetch(url, init)) });
  for (const name of ['GetItme', 'toString', 'SaveContent']) {
    await expect(client.ask(name)).rejects.toThrow(`"${name}" is not a query. The queries are CheckAccess, `);
    await expect(client.list(name).next()).rejects.toThrow(`"${name}" is not a query.`);
  }
  for (const name of ['GetItem', 'GetTree'])
    await expect(client.list(name, { id: 'a' }).next()).rejects.toThrow(`"${name}" is not a list: use ask() for it.`);
  expect(requests).toBe(0);
});

test('loads nothing but the plain contracts and the stream parser', () => {
  const hook = `import { writeSync } from 'node:fs';
    export const resolve = (name, context, next) => (writeSync(1, name + ' '), next(name, context));`;
  const script = `import { register } from 'node:module';
    register("data:text/javascript,${encodeURIComponent(hook)}");
    await import('#client');`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  const loaded = new Set(stdout.split(' ').filter((name) => /^[^.]/.test(name)));
  expect([...loaded].sort()).toEqual(['#client', '#contracts/plain', 'eventsource-parser']);
});
