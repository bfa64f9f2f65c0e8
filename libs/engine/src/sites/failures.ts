import { GalleyError } from '#contracts';
import { LogDamaged, LogUnavailable, SiteReplaced } from '#event-log';
import { codeOf, isDamage, isDiskFailure, OutdatedViews } from '#views';

/** The views hold commits that the log does not, as after the log was restored from a backup. */
export class ForeignViews extends Error {
  override readonly name = 'ForeignViews';
}

/** Whether the views must be thrown away and built again. */
export const needsRebuild = (error: unknown): boolean =>
  error instanceof ForeignViews || error instanceof OutdatedViews || error instanceof SiteReplaced || isDamage(error);

/** Another program holds a lock on the views' file. */
export const isLocked = (error: unknown): boolean => codeOf(error).startsWith('SQLITE_BUSY');

/** SQLite does not say why it cannot open a file. Mostly the process has as many open as it may. */
export const cannotOpenFile = (error: unknown): boolean => /^(SQLITE_CANTOPEN|E[MN]FILE$)/.test(codeOf(error));

function whyUnavailable(error: unknown): string | undefined {
  if (error instanceof LogUnavailable) return error.message;
  if (needsRebuild(error)) return "This node is rebuilding the site's views.";
  if (isLocked(error)) return "Another program has locked this site's views.";
  if (cannotOpenFile(error)) return 'This node cannot open a file, and may have too many open.';
  return isDiskFailure(error) ? 'The disk is full or failing.' : undefined;
}

/** Turns a failure of the store, the disk or the views into an answer for the caller. Any other error stays as it is. */
export function asRefusal(error: unknown): unknown {
  const why = whyUnavailable(error);
  if (why === undefined) return error;
  const detail = error instanceof LogDamaged ? why : `${why} Try again; with an idempotency key, a repeat is safe.`;
  return new GalleyError('Unavailable', detail, {}, { cause: error });
}
