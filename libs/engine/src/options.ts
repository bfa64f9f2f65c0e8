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
  /** The time in milliseconds since 1970. */
  clock?: () => number;
  logger?: Logger;
}

export type Settings = Required<Omit<GalleyOptions, 'store'>> & Pick<GalleyOptions, 'store'>;

/** The injection token of the options, with every default filled in. */
export const GALLEY_SETTINGS = Symbol('Galley settings');

export function withDefaults(options: GalleyOptions): Settings {
  const {
    hookTimeout = 5000,
    queueLimit = 4096,
    openSites = 32,
    scheduler = true,
    clock = Date.now,
    logger = console,
  } = options;
  return { ...options, hookTimeout, queueLimit, openSites, scheduler, clock, logger };
}
