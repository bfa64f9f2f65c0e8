import { GalleyClient } from '#client';
import { ROOT, tokenFor, useServer } from '#test/kit/server';

const server = await useServer();

/** The server takes a new port when it restarts, and this follows it there. */
const toServer = (url, init) => fetch(url.replace(/^http:\/\/[^/]+/, server.url), init);

const clientOf = (site, options = {}) =>
  new GalleyClient({ url: server.url, token: tokenFor(ROOT), fetch: toServer, ...options }).site(site.id);

test('follows old and new events across a restart, with no gap and no repeat', async () => {
  const site = await server.newSite();
  await site.page('a');
  const client = clientOf(site);
  const [seen, breaks] = [[], []];
  for await (const event of client.follow({ after: 2, onBreak: ({ code }) => breaks.push(code) })) {
    seen.push(event);
    if (event.type !== 'Published') continue;
    if (event.subject === 'c') break;
    if (event.subject === 'b') await server.restart();
    await site.page(event.subject === 'a' ? 'b' : 'c');
  }
  expect(seen).toEqual(await site.events(2));
  expect(breaks).toContain('Unavailable');
  expect(client.position).toBe(seen.at(-1).position);
});

test('an event that is cut off in the middle comes again whole', async () => {
  const site = await server.newSite();
  await site.page('a', undefined, { title: 'äöü'.repeat(50) });
  let streams = 0;
  async function cutOnce(url, init) {
    const response = await fetch(url, init);
    if (streams++) return response;
    const reader = response.body.getReader();
    let text = '';
    while (!text.includes('ä')) text += Buffer.from((await reader.read()).value).toString();
    return new Response(Buffer.from(text.slice(0, text.indexOf('ä') + 1)).subarray(0, -1), response);
  }
  const seen = [];
  for await (const event of clientOf(site, { fetch: cutOnce }).follow({ types: ['Created', 'Saved'] }))
    if (seen.push(event) === 2) break;
  expect(seen).toEqual(await site.list('ReadEvents', { types: ['Created', 'Saved'] }));
  expect(streams).toBe(2);
});

test('asks for a new token when the stream ends with the old one', async () => {
  const site = await server.newSite();
  let tokens = 0;
  const token = () => tokenFor(tokens++ ? ROOT : { ...ROOT, exp: Math.floor(Date.now() / 1000) + 2 });
  const onOpen = () => void (tokens === 2 && site.page('late'));
  const { value } = await clientOf(site, { token })
    .follow({ types: ['Published'], onOpen })
    .next();
  expect(value).toMatchObject({ type: 'Published', subject: 'late' });
});

test('a signal ends the loop, and a refusal throws', async () => {
  const site = await server.newSite();
  const stop = new AbortController();
  const quiet = clientOf(site).follow({
    types: ['Deleted'],
    signal: stop.signal,
    onOpen: () => setTimeout(() => stop.abort()),
  });
  expect(await quiet.next()).toEqual({ done: true, value: undefined });
  await expect(clientOf(site, { token: undefined }).follow().next()).rejects.toMatchObject({
    code: 'AccessDenied',
    facts: { missing: ['subscribe'] },
  });
});
