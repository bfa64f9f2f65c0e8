import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import Database from 'better-sqlite3';
import { describeWithNats, HAS_NATS, startNats } from '#test/kit/nats';
import { cleanEnv, tokenFor, useServer } from '#test/kit/server';
import { until } from '#test/kit/until';

const nats = HAS_NATS ? await startNats() : undefined;
const server = await useServer({ args: ['--demo', ...(nats ? ['--bus', `nats://${nats.host}`] : [])] });
afterAll(() => nats?.remove());

const command = (example, ...args) => [
  process.execPath,
  ['--import', 'tsx', `examples/${example}.ts`, ...args],
  { env: cleanEnv({ TOKEN: tokenFor({ id: 'service', roles: ['Manager'] }) }), timeout: 50_000 },
];
const outputOf = async (...args) => (await promisify(execFile)(...command(...args))).stdout;

test('the Nest application publishes, hears of it, and has its hook refuse', async () => {
  expect((await outputOf('embedded', join(server.data, 'embedded'))).split('\n')).toEqual([
    'Published atlas, version 1',
    'Cancelled: A hook cancelled Publishing "almanac": A product needs a price.',
    'On sale: atlas',
    '',
  ]);
});

describeWithNats('the service on NATS', () => {
  test('publishes a page and reads it back', async () => {
    expect(await outputOf('nats-sender', `nats://${nats.host}`)).toBe('Published: Readings on Friday\n');
  });
});

test('the indexer resumes after a crash, and holds only what the public sees', async () => {
  const site = await server.newSite();
  const file = join(server.data, 'index.sqlite');
  async function indexUpTo({ position }) {
    const indexer = spawn(...command('search-indexer', server.url, site.id, file));
    let output = '';
    for (const stream of [indexer.stdout, indexer.stderr]) stream.on('data', (chunk) => (output += chunk));
    try {
      await until(() => output.includes(` at ${position}\n`) || indexer.exitCode !== null, 45_000);
    } finally {
      if (indexer.kill('SIGKILL')) await once(indexer, 'exit');
    }
    return output;
  }
  function search(word) {
    const db = new Database(file);
    const ids = db.prepare('SELECT id FROM pages WHERE pages MATCH ? ORDER BY id').pluck().all(word);
    db.close();
    return ids;
  }

  const tides = { body: 'On tides' };
  for (const id of ['a', 'b', 'c']) await site.page(id, undefined, tides);
  const first = await site.page('under-c', 'c', tides);
  await indexUpTo(first);
  expect(search('tides')).toEqual(['a', 'b', 'c', 'under-c']);

  await site.save({ id: 'a', fields: { body: 'A secret draft' } });
  await site.send('UnpublishContent', { id: 'b' });
  await site.send('SetPermissions', { id: 'c', inherit: false });
  const output = await indexUpTo(await site.page('d', undefined, tides));
  expect(output).toContain(`after position ${first.position}\nIndexed Unpublished`);
  expect(search('tides')).toEqual(['a', 'd']);
  expect(search('secret')).toEqual([]);
});
