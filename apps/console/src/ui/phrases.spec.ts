import fc from 'fast-check';
import { inPhrases } from './phrases.js';

const OPS = { '=': 'same', '-': 'removed', '+': 'added' };
const wordsOf = (text) => text.split('|').map((part) => ({ op: OPS[part[0]], text: part.slice(1) }));

test('joins replaced words that only spaces keep apart', () => {
  expect(inPhrases(wordsOf('=a |-b|+x|= |-c|+y|= d |+z'))).toEqual(wordsOf('=a |-b c|+x y|= d |+z'));
});

test('leaves both texts as they are', () => {
  const word = fc.record({ op: fc.constantFrom(...Object.values(OPS)), text: fc.constantFrom(' ', 'a', 'b ', '\n') });
  const sidesOf = (words) =>
    ['added', 'removed'].map((other) => words.map(({ op, text }) => (op === other ? '' : text)).join(''));
  fc.assert(
    fc.property(fc.array(word), (words) => {
      expect(sidesOf(inPhrases(words))).toEqual(sidesOf(words));
    }),
    { seed: 8 },
  );
});
