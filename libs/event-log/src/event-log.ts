/** One domain event as the log keeps it. The log never looks inside `data`. */
export interface StoredEvent {
  /** A UUID. */
  id: string;
  type: string;
  /** The item that the event is about, if any. */
  subject?: string;
  data: unknown;
  /** `data` as JSON, if that is known already. It is not stored, and so must not be an enumerable property. */
  readonly dataJson?: string;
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
  /** RFC 3339 in UTC. Within a site it falls only after a commit that was over an hour ahead of the clock. */
  time: string;
  actor: string;
  /** The position of the site's last event once this commit is in. Its events hold the positions up to that one. */
  position: number;
  /** Empty when a command changed nothing and only its receipt is kept. */
  events: StoredEvent[];
  receipt?: Receipt;
}

/** The number by which a store finds the end of a commit. It rises within a site, maybe with gaps, and differs between stores. */
export type Revision = number;

/** The revision of a site that has no commit. */
export const EMPTY: Revision = -1;

export interface LoggedCommit {
  commit: Commit;
  revision: Revision;
}

/**
 * Gives a commit as it is to be stored from now on, or the very same object if there is nothing to change. It must keep
 * the commit's id, time and position and the ids of its events. It may meet its own result again, and must then leave
 * that as it is.
 */
export type CommitChange = (commit: Commit) => Commit;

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

  /**
   * The complete commits that follow `after`, oldest first, up to the present end of the log. It fails with
   * `LogDamaged` at a commit that is missing or was altered, and with `SiteReplaced` if the site's history changes
   * for another one.
   */
  read(site: string, after: Revision): AsyncIterable<LoggedCommit>;

  /** The revision of the site's last complete commit, or `EMPTY`. */
  head(site: string): Promise<Revision>;

  /** The id of the commit that ends at `revision`. It tells whether views were built from this very log. */
  commitAt(site: string, revision: Revision): Promise<string | undefined>;

  /** The sites that have a commit. */
  sites(): Promise<string[]>;

  /**
   * Passes each of the site's commits up to and including the one that ends at `through` to `change`, and stores the
   * results in their place. Once it resolves, the store holds nothing of the old commits. Every revision stays valid.
   * Reads and appends go on meanwhile. If the process dies, the log has either all the old commits or all the new
   * ones, and a repeat of the call finishes the work.
   */
  rewrite(site: string, through: Revision, change: CommitChange): Promise<void>;

  /** Removes all that the store holds of a site, whole or not at all. The site's next append expects `EMPTY`. */
  deleteSite(site: string): Promise<void>;

  /**
   * Deletes a site and gives it these commits, as one step that happens whole or not at all. The site need not exist.
   * Its earlier revisions mean nothing afterwards, so close its views first.
   */
  replaceSite(site: string, commits: Iterable<Commit>): Promise<Revision>;

  /**
   * Whether the store can account for the loss of a site's earlier commits, as it can after `deleteSite`. If it cannot,
   * views of those commits may be the last copy of the site, and must be kept.
   */
  explainsLossOf(site: string): Promise<boolean>;

  /**
   * Tells the listener, until the log is closed, that a site may have grown up to `revision`. No commit that another
   * process completes after this resolves goes untold, across outages too. It does not fail while the store is down.
   * `onReconnect` tells that the store was out of sight, so that it may since have been restored to an older state.
   * `onTrouble` tells why the store cannot be followed. A revision of `Infinity` means that the site may have changed
   * in any way.
   */
  watch(
    listener: (site: string, revision: Revision) => void,
    onReconnect?: () => void,
    onTrouble?: (error: unknown) => void,
  ): Promise<void>;

  /** Resolves if the store answers now. */
  ping(): Promise<void>;

  /** Lets running calls finish, then frees the store. */
  close(): Promise<void>;
}

/** Another writer got in first. */
export class RevisionMismatch extends Error {
  override readonly name = 'RevisionMismatch';
}

/** The site was deleted or replaced, so the revision that a reader has come to belongs to a history that is gone. */
export class SiteReplaced extends Error {
  override readonly name = 'SiteReplaced';

  constructor(site: string) {
    super(`The site ${site} was deleted or replaced while its log was being read.`);
  }
}

/**
 * The store cannot be reached or written. An append that fails so may still have stored its commits. Callers of the API
 * see the message, so it never names an address or a path: those are in its `cause`.
 */
export class LogUnavailable extends Error {
  override readonly name: string = 'LogUnavailable';
}

/** Something other than Galley has changed what the store holds. Waiting does not help: an operator must act. */
export class LogDamaged extends LogUnavailable {
  override readonly name = 'LogDamaged';
}
