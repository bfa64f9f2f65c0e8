import { open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const SYNC_EVERY_MS = 250;

async function sync(path: string, flags: string): Promise<void> {
  const handle = await open(path, flags);
  await handle.sync().finally(() => handle.close());
}

/** Waits until a file's content is on the disk. */
export const flush = (file: string): Promise<void> => sync(file, 'r+');

/** Waits until the names in a folder are on the disk. Windows cannot do that, and has no need to. */
export const flushFolder = (folder: string): Promise<void> =>
  process.platform === 'win32' ? Promise.resolve() : sync(folder, 'r');

/**
 * Runs work that writes a large file, and resolves once that is on the disk. The file is synced again and again meanwhile.
 * One sync of it all at the end would take long, and every append to the log would wait behind it.
 */
export async function flushWhile(file: string, work: () => Promise<void>): Promise<void> {
  const handle = await open(file, 'r+');
  const ended = new AbortController();
  const keepSyncing = async () => {
    while (await sleep(SYNC_EVERY_MS, true, ended).catch(() => false)) await handle.datasync();
  };
  try {
    const outcomes = await Promise.allSettled([work().finally(() => ended.abort()), keepSyncing()]);
    // After a sync has failed, a later one may succeed without the lost pages. So every failure counts.
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    await handle.sync();
  } finally {
    await handle.close();
  }
}
