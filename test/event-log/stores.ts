import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openLog, type EventLog } from '#event-log';
import { EventStoreLog } from '../../libs/event-log/src/eventstore/eventstore-log.js';
import type { Timing } from '../../libs/event-log/src/eventstore/timing.js';
import { StoreDouble, type DoubleOptions } from '../double/double.js';

const cleanups: (() => unknown)[] = [];

afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'galley-log-'));
  cleanups.push(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function startDouble(options?: DoubleOptions): Promise<StoreDouble> {
  const double = await StoreDouble.start(options);
  cleanups.push(() => double.stop());
  return double;
}

function closedLater(log: EventLog): EventLog {
  cleanups.push(() => log.close());
  return log;
}

export const connect = (url: string, timing?: Partial<Timing>) => closedLater(new EventStoreLog(url, timing));

export interface StoreKind {
  name: string;
  /** Whether several logs can be open on it at once. */
  shared: boolean;
  /** Makes a store, and returns the way to open its log. */
  create(): Promise<() => Promise<EventLog>>;
}

function opener(store?: string) {
  const data = scratchFolder();
  return async () => closedLater(await openLog({ data, store }));
}

const real = process.env.GALLEY_TEST_STORE;

export const STORES: StoreKind[] = [
  { name: 'the embedded log', shared: false, create: async () => opener() },
  { name: 'the EventStoreDB double', shared: true, create: async () => opener((await startDouble()).url) },
  ...(real ? [{ name: 'the server in GALLEY_TEST_STORE', shared: true, create: async () => opener(real) }] : []),
];
