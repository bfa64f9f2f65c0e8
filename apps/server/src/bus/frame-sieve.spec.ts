import fc from 'fast-check';
import { FrameSieve } from './frame-sieve.js';

const framed = (texts) => texts.map((text) => `${text.length}#${text}`).join('');

test('however the stream is cut, short frames pass as they came and long ones are reported', () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom('1', '#', 'x', '😀'), maxLength: 20, size: 'max' }));
  fc.assert(
    fc.property(texts, fc.integer({ min: 1, max: 40 }), (frames, step) => {
      const [passed, dropped] = [[], []];
      const sieve = new FrameSieve(
        10,
        (text) => passed.push(text),
        (...ends) => dropped.push(ends),
      );
      const stream = framed(frames);
      for (let at = 0; at < stream.length; at += step) sieve.write(stream.slice(at, at + step));
      expect(passed.join('')).toBe(framed(frames.filter(({ length }) => length <= 10)));
      expect(dropped).toEqual(frames.filter(({ length }) => length > 10).map((text) => [text, text]));
    }),
    { seed: 1 },
  );
});
