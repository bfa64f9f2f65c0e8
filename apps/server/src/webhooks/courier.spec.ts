import { delayAfter } from './courier.js';

test.each([
  [1, 0, 750, 1000],
  [4, 0, 6000, 8000],
  [5000, 0, 225_000, 300_000],
  [1, 60_000, 60_000, 60_000],
  [1, Infinity, 300_000, 300_000],
])('after %i failures, asked for %d ms, the wait is %i to %i ms', (failures, asked, least, most) => {
  const delay = delayAfter(failures, 1000, asked);
  expect(delay).toBeGreaterThanOrEqual(least);
  expect(delay).toBeLessThanOrEqual(most);
});
