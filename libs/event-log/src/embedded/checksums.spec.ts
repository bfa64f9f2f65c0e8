import { checksumAside, checksumOf } from './checksums.js';

const key = { site: 'a', revision: 3, id: 'commit' };

// A wrong checksum here would not fail a read, which checks again in one step. It would only stop other sites meanwhile.
test.each([
  ['on the thread pool', 8 << 20],
  ['in pieces, which split letters', (8 << 20) + 3],
])('a body that is hashed %s has the checksum that one step gives', async (_how, bytes) => {
  const body = `${'€'.repeat(Math.floor(bytes / 3))}${'x'.repeat(bytes % 3)}`;
  expect(await checksumAside(key, Buffer.from(body))).toBe(checksumOf({ ...key, body }));
});
