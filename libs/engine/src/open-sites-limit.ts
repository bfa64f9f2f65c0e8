import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

/** SQLite walks a list of all open files to open one more, so each further site makes that slower. */
const MOST_SITES = 2048;

/** What an open site takes while it is idle. */
const BYTES_A_SITE = 0.3 * 2 ** 20;

/** How much of the memory the idle sites may take together. */
const SHARE_OF_MEMORY = 1 / 16;

/** An open site takes about four files. The rest of these is left for connections. */
const USUAL_FILES_A_SITE = 8;
const FEWEST_FILES_A_SITE = 5;

/** For a system that does not say how many files a process may open. */
const ASSUMED_FILES = 3072;

function limitsOfProcess(): string {
  try {
    return readFileSync('/proc/self/limits', 'utf8');
  } catch {
    return '';
  }
}

/** The machine's memory, or a container's share of it. Without such a share, Node gives 0 or a huge number for it. */
const memoryOfProcess = () => Math.min(totalmem(), process.constrainedMemory() || Infinity);

/** Nothing if the system does not say. */
function mostFilesIn(limits: string): number | undefined {
  const files = /^Max open files +(\w+)/m.exec(limits)?.[1];
  if (files === undefined) return undefined;
  return files === 'unlimited' ? Infinity : Number(files);
}

/** How many sites stay open unless a setting says so: as many as the memory and the limit on open files leave room for. */
export function usualOpenSites(limits = limitsOfProcess(), memory = memoryOfProcess()): number {
  const byFiles = (mostFilesIn(limits) ?? ASSUMED_FILES) / USUAL_FILES_A_SITE;
  return Math.max(1, Math.floor(Math.min(MOST_SITES, byFiles, (memory * SHARE_OF_MEMORY) / BYTES_A_SITE)));
}

/** No setting may keep more sites open. Idle sites would hold every file, and no other site could ever be opened. */
export const mostOpenSites = (limits = limitsOfProcess()): number =>
  Math.max(1, Math.floor((mostFilesIn(limits) ?? Infinity) / FEWEST_FILES_A_SITE));
