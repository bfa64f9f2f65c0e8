import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { EventStoreDBClient } from '@eventstore/db-client';
import { BIN, cleanEnv, scratchFolder, startServer } from '#test/kit/server';

/** Starts things for one test or one group of tests, and takes them all down again with `end`. */
export function testBed() {
  const cleanups = [];
  return {
    async end() {
      for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
    },
    folder() {
      const folder = scratchFolder();
      cleanups.push(() => rmSync(folder, { recursive: true, force: true }));
      return folder;
    },
    /** The double as a process, where it is several times faster than inside Jest. Gives its address. */
    async double() {
      const child = spawn(process.execPath, ['--import', 'tsx', 'test/double/main.ts', '--port', '0']);
      cleanups.push(() => child.kill());
      const [line] = await once(child.stdout, 'data');
      return /^Listening on (esdb:\/\/127\.0\.0\.1:\d+\?tls=false)\n$/.exec(String(line))[1];
    },
    /** A server on that store, or else on an embedded log. */
    async node(store?, options = {}) {
      const server = await startServer({ env: store ? { GALLEY_STORE: store } : {}, ...options });
      cleanups.push(() => server.remove());
      return server;
    },
  };
}

/** Runs the built command without blocking this process. */
export function cli(args, { data, store = undefined }) {
  const env = cleanEnv({ GALLEY_DATA: data, ...(store && { GALLEY_STORE: store }) });
  const child = spawn(process.execPath, [BIN, ...args], { env });
  const ended = Promise.all([once(child, 'exit'), text(child.stdout), text(child.stderr)]);
  return Object.assign(
    ended.then(([[status], stdout, stderr]) => ({ status, stdout, stderr })),
    { child },
  );
}

/** Resolves once a part of a write of several appends is in the store, and more is to come. */
export async function midWrite(store, site) {
  const client = EventStoreDBClient.connectionString(store);
  const last = async () => {
    const read = client.readStream(`galley-${site}`, { direction: 'backwards', fromRevision: 'end', maxCount: 1 });
    return (await read.toArray().catch(() => []))[0]?.event;
  };
  const before = await last();
  for (const giveUpAt = Date.now() + 40_000; Date.now() < giveUpAt;) {
    const event = await last();
    if (event?.id === before?.id || event.type === 'galley.WriteBegun') continue;
    if (event.metadata.write?.left > 0) return;
    throw new Error('The write ended before it was seen under way.');
  }
  throw new Error('No write of several appends began.');
}

export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** A batch that makes `count` pages, named by the prefix and a number. */
export const pagesBatch = (prefix, count, more = {}) => ({
  commands: range(count).map((index) => ({
    name: 'SaveContent',
    data: { id: `${prefix}${index}`, type: 'page', fields: { title: `Page ${index}` }, ...more },
  })),
});
