/** How long the adapter waits, in milliseconds. */
export interface Timing {
  /** For one answer from the server, before the call is repeated on a new connection. */
  answer: number;
  /** For a call with all its repeats, before it fails with `LogUnavailable`. */
  outage: number;
  /** For the next part of another writer's unfinished write, before that write is overridden. */
  stalledWrite: number;
  /** For any event on the subscription, before it is renewed in case it has died unnoticed. */
  silence: number;
}

export const DEFAULT_TIMING: Timing = { answer: 2500, outage: 5000, stalledWrite: 2000, silence: 10_000 };
