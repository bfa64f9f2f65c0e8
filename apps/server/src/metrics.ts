import type { CommandBus, QueryBus } from '@nestjs/cqrs';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { GalleyError, isCommandName, isQueryName } from '#contracts';
import { GalleyCommand, GalleyQuery, type Sites } from '#engine';

const SECONDS = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 2.5, 10];

type Observer = (name: string, outcome: string, seconds: number) => void;

/** A label's values must be few and hold nothing that a caller chose, so each comes from a list of Galley's. */
function nameOf(message: object): string {
  if (message instanceof GalleyCommand) return isCommandName(String(message.name)) ? String(message.name) : 'unknown';
  if (message instanceof GalleyQuery) return isQueryName(String(message.name)) ? String(message.name) : 'unknown';
  return message.constructor.name;
}

/** At the bus, every transport and the scheduler are counted alike. */
function timed(execute: (message: object) => Promise<unknown>, observe: Observer) {
  return (message: object) => {
    const start = performance.now();
    const done = (outcome: string) => observe(nameOf(message), outcome, (performance.now() - start) / 1000);
    const answer = execute(message);
    answer.then(
      () => done('ok'),
      (error: unknown) => done(error instanceof GalleyError ? error.code : 'Internal'),
    );
    return answer;
  };
}

function measureBuses(registry: Registry, commands: CommandBus, queries: QueryBus): void {
  const registers = [registry];
  const outcomes = new Counter({
    name: 'galley_commands_total',
    help: 'Commands answered, by name and by "ok" or the error code.',
    labelNames: ['command', 'outcome'],
    registers,
  });
  const latency = (kind: string) =>
    new Histogram({
      name: `galley_${kind}_duration_seconds`,
      help: `From taking a ${kind} to answering it.`,
      labelNames: [kind],
      buckets: SECONDS,
      registers,
    });
  const [commandLatency, queryLatency] = [latency('command'), latency('query')];
  commands.execute = timed(commands.execute.bind(commands), (command, outcome, seconds) => {
    outcomes.inc({ command, outcome });
    commandLatency.observe({ command }, seconds);
  });
  queries.execute = timed(queries.execute.bind(queries), (query, _, seconds) =>
    queryLatency.observe({ query }, seconds),
  );
}

function measureSites(registry: Registry, sites: Sites): void {
  const gauge = (name: string, help: string, read: () => number) =>
    new Gauge({
      name,
      help,
      registers: [registry],
      collect() {
        this.set(read());
      },
    });
  const writers = () => Array.from(sites.opened, ({ writer }) => writer);
  gauge('galley_open_sites', 'Sites that are open on this node.', () => writers().length);
  gauge('galley_queued_commands', 'Commands that wait for a writer, in all sites.', () =>
    writers().reduce((sum, { waiting }) => sum + waiting, 0),
  );
  gauge('galley_longest_queue', 'Commands that wait in the busiest site. At queueLimit, it refuses more.', () =>
    writers().reduce((most, { waiting }) => Math.max(most, waiting), 0),
  );
  gauge('galley_view_lag_seconds', 'How long the views of the slowest site have been behind its log.', () =>
    writers().reduce((most, { lagMs }) => Math.max(most, lagMs / 1000), 0),
  );
}

/** The registry behind `/metrics`. Other parts of the server add their own metrics to it. */
export function startMetrics(commands: CommandBus, queries: QueryBus, sites: Sites): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  measureBuses(registry, commands, queries);
  measureSites(registry, sites);
  return registry;
}
