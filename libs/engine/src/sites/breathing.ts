import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 10;

/** Gives a function to await in long loops. Every few milliseconds it lets other sites' requests through. */
export function breather(): () => Promise<void> | undefined {
  let since = performance.now();
  return () => {
    if (performance.now() - since < SLICE_MS) return undefined;
    return setImmediate().then(() => void (since = performance.now()));
  };
}
