import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { GalleyError } from '#contracts';
import { until } from '#test/kit/until';
import { writeEventStream } from './event-stream.js';

test('a quiet stream gets heartbeats, content cannot end a message, and a refusal is a last comment', async () => {
  const output = new PassThrough();
  let written = '';
  output.on('data', (chunk) => (written += chunk));
  async function* batches() {
    yield [{ position: 7, data: 'a\n\nid: 9\r' }];
    await until(() => written.endsWith(':\n\n:\n\n'));
    throw new GalleyError('AccessDenied', 'No\nmore.');
  }
  await writeEventStream(output, batches(), new AbortController().signal, 1);
  await text(output);
  expect(written.replace(/^:\n\n/gm, '')).toBe(
    'retry: 1000\n\nid: 7\ndata: {"position":7,"data":"a\\n\\nid: 9\\r"}\n\n: AccessDenied: No more.\n\n',
  );
});

test('a reader that stalls holds one batch and no heartbeats, and is cut off at the end', async () => {
  const output = new PassThrough();
  const stop = new AbortController();
  const source = { taken: 0, released: false };
  async function* batches() {
    try {
      while (source.taken < 100) yield [{ position: ++source.taken, data: 'x'.repeat(100_000) }];
    } finally {
      source.released = true;
    }
  }
  const writing = writeEventStream(output, batches(), stop.signal, 1);
  await until(() => output.writableNeedDrain);
  const held = output.writableLength;
  await sleep(20);
  expect(output.writableLength).toBe(held);
  stop.abort();
  await writing;
  expect(source).toEqual({ taken: 1, released: true });
  expect(output.destroyed).toBe(true);
});
