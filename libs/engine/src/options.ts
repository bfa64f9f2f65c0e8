import { mostOpenSites, usualOpenSites } from './open-sites-limit.js';
import { SystemClock } from './system-clock.js';

/** Where Galley reports what no caller is told. pino and `console` both fit. */
export interface Logger {
  warn(facts: object, message: string): void;
  error(facts: object, message: string): void;
}

export interface GalleyOptions {
  /** The folder for the views and the embedded log. One process uses it at a time. */
  data: string;
  /** An EventStoreDB connection string. Without one, the log is embedded. */
  store?: string;
  /** How long one hook may take, in milliseconds. */
  hookTimeout?: number;
  /** How many commands may wait for one site's writer before the next is refused. */
  queueLimit?: number;
  /** How many sites stay open when idle. */
  openSites?: number;
  /** Whether this node publishes what is scheduled. */
  scheduler?: boolean;
  /** The time in milliseconds since 1970. Unlike the system's clock, it is believed however far it leaps. */
  clock?: () => number;
  logger?: Logger;
}

export type Settings = Required<Omit<GalleyOptions, 'store'>> &
  Pick<GalleyOptions, 'store'> & {
    /** How far the system's clock has leapt forward while this node ran, in milliseconds; 0 if it has not. */
    clockLeap: () => number;
  };

/** The injection token of the options, with every default filled in. */
export const GALLEY_SETTINGS = Symbol('Galley settings');

export function withDefaults(options: GalleyOptions): Settings {
  const system = new SystemClock();
  const clockLeap = () => (options.clock ? 0 : system.leap());
  const {
    hookTimeout = 5000,
    queueLimit = 4096,
    openSites: wantedSites = usualOpenSites(),
    scheduler = true,
    clock = () => system.now(),
    logger = console,
  } = options;
  const openSites = Math.min(wantedSites, mostOpenSites());
  if (openSites < wantedSites)
    logger.warn({ openSites }, 'Fewer sites stay open than openSites says, since this process may open too few files');
  return { ...options, hookTimeout, queueLimit, openSites, scheduler, clock, clockLeap, logger };
}
