import { join } from 'node:path';
import { EmbeddedLog } from './embedded-log.js';
import type { EventLog } from './event-log.js';

export interface LogLocation {
  /** The data folder, which holds the embedded log. */
  data: string;
  /** An EventStoreDB connection string. Without one, the log is embedded. */
  store?: string;
}

export function openLog({ data }: LogLocation): Promise<EventLog> {
  return Promise.resolve(new EmbeddedLog(join(data, 'log.sqlite')));
}
