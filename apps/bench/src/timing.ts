export const CONNECTIONS = 16;

export interface Timing {
  perSecond: number;
  medianMs: number;
  p99Ms: number;
}

/** `turn` counts up across all connections. The operation checks its own answer, and throws if that is wrong. */
export type Operation = (turn: number) => Promise<void>;

export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.ceil(values.length * share) - 1] ?? NaN;
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

const ROUNDS = 12;
const WARM_UP_ROUNDS = 4;

/**
 * Times each operation in a closed loop. They take turns in short rounds after a few to warm up, so that a busy moment of
 * the machine falls on all alike and their ratios hold.
 */
export async function compare(
  operations: readonly Operation[],
  seconds: number,
  connections = CONNECTIONS,
): Promise<Timing[]> {
  const runs = operations.map((operation) => ({ operation, turn: 0, elapsed: 0, latencies: new Array<number>() }));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const run of runs) {
      if (round === 0) Object.assign(run, { elapsed: 0, latencies: [] });
      const until = performance.now() + (seconds * 1000) / ROUNDS;
      const loop = async () => {
        while (performance.now() < until) run.latencies.push(await millisecondsOf(() => run.operation(run.turn++)));
      };
      run.elapsed += await millisecondsOf(() => Promise.all(Array.from({ length: connections }, loop)));
    }
  }
  return runs.map(({ elapsed, latencies }) => ({
    perSecond: (latencies.length / elapsed) * 1000,
    medianMs: median(latencies),
    p99Ms: quantile(latencies, 0.99),
  }));
}
