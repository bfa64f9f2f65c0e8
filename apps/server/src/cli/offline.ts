import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { GalleyError } from '#contracts';
import { DataFolder, isDiskFailure, StartupError } from '#engine';
import { EMBEDDED_LOG_FILE, openLog, type EventLog, type LogLocation } from '#event-log';
import { withSettings } from './options.js';
import { Progress } from './progress.js';

interface Tools {
  log: EventLog;
  progress: Progress;
  /** Locks the data folder, which a running server does too. */
  folder: () => DataFolder;
}

export const offlineCommand = (name: string, description: string) =>
  withSettings(new Command(name).description(description), ['data', 'store']);

/** Runs a command that works on the log without a server. Only with `create` may it start a new embedded log. */
export async function offline(
  { data, store }: LogLocation,
  work: (tools: Tools) => Promise<void>,
  { create = false } = {},
): Promise<void> {
  if (!store && !create && !existsSync(join(data, EMBEDDED_LOG_FILE))) {
    throw new StartupError(`There is no log in ${resolve(data)}. Name its folder with --data, or give --store.`);
  }
  let locked = store ? undefined : new DataFolder(data);
  const progress = new Progress();
  let log: EventLog | undefined;
  try {
    log = await openLog({ data, store }).catch((error: unknown) => {
      throw new StartupError(`The event log cannot be opened: ${messageOf(error)}`, { cause: error });
    });
    await work({ log, progress, folder: () => (locked ??= new DataFolder(data)) });
  } catch (error) {
    // A missing file or a full disk is for the operator to mend, and no fault of Galley's.
    const isOfSystem = error instanceof Error && ('syscall' in error || isDiskFailure(error));
    throw isOfSystem ? new StartupError(error.message, { cause: error }) : error;
  } finally {
    progress.clear();
    await log?.close();
    locked?.release();
  }
}

/** The sites that were named, or else all. */
export async function chooseSites(log: EventLog, named: string[]): Promise<string[]> {
  const sites = await log.sites();
  const unknown = named.find((site) => !sites.includes(site));
  if (unknown === undefined) return named.length > 0 ? named : sites;
  throw new GalleyError('NotFound', `There is no site ${JSON.stringify(unknown)} in this log.`);
}

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
