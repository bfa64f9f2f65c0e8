import { getHeapStatistics } from 'node:v8';
import type { Steps } from '#views';
import { Turnstile } from '../sites/turnstile.js';

/**
 * The heap counts as crowded once this share of it is in use. The rest is kept for the one read that may go on, for answers
 * on their way out, and for commands.
 */
const CROWDED_SHARE = 0.35;
const CHECK_MS = 2;

const longReads = new Turnstile();

class Crowded extends Error {}

function isCrowded(): boolean {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return used > limit * CROWDED_SHARE;
}

/** Joins the steps into longer ones, and checks the heap after each. */
function* untilCrowded<T>(steps: Steps<T>): Steps<T> {
  for (let checkAt = performance.now() + CHECK_MS; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < checkAt) continue;
    if (isCrowded()) throw new Crowded();
    yield;
    checkAt = performance.now() + CHECK_MS;
  }
}

/**
 * Long reads pause for each other, so a dozen large trees would all grow at once and fill the heap. When it gets full, a
 * long read drops what it has gathered, and starts again once it is its turn. `read` must pass its steps through `watch`.
 */
export async function withinMemory<T>(read: (watch: (steps: Steps<T>) => Steps<T>) => Promise<T>): Promise<T> {
  try {
    return await read(untilCrowded);
  } catch (error) {
    if (!(error instanceof Crowded)) throw error;
  }
  const leave = await longReads.enter();
  return read((steps) => steps).finally(leave);
}
