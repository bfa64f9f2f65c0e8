import fc from 'fast-check';
import { packEvents, unpackEvents } from './packed-events.js';

const NO_LONG_VALUES = { setAside: () => undefined };
const throughJson = (value) => JSON.parse(JSON.stringify(value));

// Few names and values, so that the events of a run often begin alike, or nearly so.
const objectOf = (value) => fc.dictionary(fc.constantFrom('a', 'b', 'c'), value, { noNullPrototype: true });
const plain = fc.constantFrom(1, '1', null, undefined);
const data = objectOf(fc.oneof(plain, objectOf(plain), fc.constantFrom([], [1], { 0: 1 })));
const runs = fc.tuple(data, fc.array(fc.tuple(fc.boolean(), data), { maxLength: 4 })).map(([lead, others]) =>
  [lead, ...others.map(([begins, own]) => (begins ? { ...structuredClone(lead), ...own } : own))].map((one, index) => ({
    id: `event-${index}`,
    type: 'Saving',
    subject: 'item',
    data: one,
  })),
);

test('events unpack to the same JSON, and are packed alike before and after they have been in the log', () => {
  fc.assert(
    fc.property(runs, (run) => {
      const packed = packEvents(run, NO_LONG_VALUES);
      expect(JSON.stringify(unpackEvents(packed, 'item', NO_LONG_VALUES))).toBe(JSON.stringify(run));
      expect(packEvents(throughJson(run), NO_LONG_VALUES)).toBe(packed);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('what the events of a save share is stored once', () => {
  const shared = () => ({ id: 'item', transition: { to: 'Published' } });
  const run = [shared(), { ...shared(), release: null }].map((one) => ({ id: 'e', type: 'Saving', data: one }));
  expect(JSON.parse(packEvents(run, NO_LONG_VALUES))).toEqual([
    ['e', 'Saving', shared(), 0],
    ['e', 'Saving', { release: null }, 1],
  ]);
});
