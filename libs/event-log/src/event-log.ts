/** One domain event as the log keeps it. The log never looks inside `data`. */
export interface StoredEvent {
  /** A UUID. */
  id: string;
  type: string;
  /** The item that the event is about, if any. */
  subject?: string;
  data: unknown;
}

/** What a repeat of an idempotent command is answered with. */
export interface Receipt {
  key: string;
  /** A hash of the command's name and body. */
  fingerprint: string;
  result: unknown;
}

/** The events of one command. A commit counts whole or not at all. */
export interface Commit {
  /** A UUID. */
  id: string;
  /** The format version of its events. */
  format: number;
  /** RFC 3339 in UTC. It never falls within a site. */
  time: string;
  actor: string;
  /** The position of the site's last event once this commit is in. Its events hold the positions up to that one. */
  position: number;
  /** Empty when a command changed nothing and only its receipt is kept. */
  events: StoredEvent[];
  receipt?: Receipt;
}

/** A store's own mark for the end of a commit. It rises within a site, maybe with gaps, and differs between stores. */
export type Revision = number;

/** The revision of a site that has no commit. */
export const EMPTY: Revision = -1;

export interface LoggedCommit {
  commit: Commit;
  revision: Revision;
}

/** The only truth: one stream of commits for each site. Every method may fail with `LogUnavailable`. */
export interface EventLog {
  /**
   * Appends the commits in order, provided that the site's last complete commit ends at `expected`, and resolves with
   * the revision of the last once all are durable. `RevisionMismatch` means that none of them was stored.
   * The commits of one call count together or not at all. `commits` may be walked more than once, and is never held
   * in memory whole.
   */
  append(site: string, expected: Revision, commits: Iterable<Commit>): Promise<Revision>;

  /**
   * Runs `work` while the other processes hold back their appends to the site, for at most `leaseMs`. It is for a
   * writer that keeps losing the race. A turn is a courtesy: `append` stays safe without one.
   */
  takeTurn<T>(site: string, leaseMs: number, work: () => Promise<T>): Promise<T>;

  /** The complete commits that follow `after`, oldest first, up to the present end of the log. */
  read(site: string, after: Revision): AsyncIterable<LoggedCommit>;

  /** The id of the commit that ends at `revision`. It tells whether views were built from this very log. */
  commitAt(site: string, revision: Revision): Promise<string | undefined>;

  /** The sites that have a commit. */
  sites(): Promise<string[]>;

  /**
   * Tells the listener, until the log is closed, that a site may have grown up to `revision`. No commit that another
   * process completes after this resolves goes untold, across outages too. It does not fail while the store is down.
   * `onReconnect` tells that the store was out of sight, so that it may since have been restored to an older state.
   */
  watch(listener: (site: string, revision: Revision) => void, onReconnect?: () => void): Promise<void>;

  /** Resolves if the store answers now. */
  ping(): Promise<void>;

  /** Lets running calls finish, then frees the store. */
  close(): Promise<void>;
}

/** Another writer got in first. */
export class RevisionMismatch extends Error {
  override readonly name = 'RevisionMismatch';
}

/** The store cannot be reached or written. An append that fails so may still have stored its commits. */
export class LogUnavailable extends Error {
  override readonly name = 'LogUnavailable';
}
