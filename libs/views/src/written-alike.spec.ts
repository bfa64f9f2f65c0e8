import fc from 'fast-check';
import { isWrittenAlike } from './written-alike.js';

test('two values are written alike exactly if their JSON is the same', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(null, 0, '0'),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('a', 'b', '0'), tie('value'), { maxKeys: 2 }),
    ),
  }));
  fc.assert(
    fc.property(value, value, (one, other) => {
      expect(isWrittenAlike(one, JSON.parse(JSON.stringify(one)))).toBe(true);
      expect(isWrittenAlike(one, other)).toBe(JSON.stringify(one) === JSON.stringify(other));
    }),
    { seed: 19, numRuns: 2000 },
  );
  expect(isWrittenAlike({ a: 0, b: 0 }, { b: 0, a: 0 })).toBe(false);
});
