import { readFileSync } from 'node:fs';

/** So many resting sites take about 100 MiB. */
const MOST_SITES = 384;

/** An open site takes about four files. The rest is left for connections. */
const FILES_A_SITE = 8;

function limitsOfProcess(): string {
  try {
    return readFileSync('/proc/self/limits', 'utf8');
  } catch {
    return '';
  }
}

/** How many sites stay open unless a setting says so. It is fewer where Linux lets this process open only few files. */
export function usualOpenSites(limits = limitsOfProcess()): number {
  const files = Number(/^Max open files +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  return Math.max(1, Math.min(MOST_SITES, Math.floor(files / FILES_A_SITE)));
}
