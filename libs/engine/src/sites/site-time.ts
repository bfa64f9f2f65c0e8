import type { Time } from '#contracts';

/** Formatting a date is slow, and a busy node asks many times in each millisecond. */
let formatted = { ms: NaN, time: '' };

/** The clock's time, but never before the last commit's: clocks differ between nodes and can be set back. */
export function siteTime(clock: () => number, lastCommit: { time: Time } | undefined): Time {
  const ms = clock();
  if (ms !== formatted.ms) formatted = { ms, time: new Date(ms).toISOString() };
  return lastCommit && lastCommit.time > formatted.time ? lastCommit.time : formatted.time;
}
