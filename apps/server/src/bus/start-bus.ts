import type { BusServices } from './dispatch.js';

export interface RunningBus {
  /** Without credentials. */
  address: string;
  /** Takes no more messages, and answers those that it has. */
  close(): Promise<void>;
}

/** A transport is loaded only when it is asked for, so that a server without one starts no slower. */
export async function startBus(address: string, services: BusServices, gracePeriod: number): Promise<RunningBus> {
  const start = address.startsWith('nats://')
    ? (await import('./nats.js')).joinNats
    : (await import('./tcp.js')).listenOnTcp;
  return start(address, services, gracePeriod);
}
