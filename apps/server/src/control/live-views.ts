// SQLite copies or compares a site's views in one go, which takes seconds on a large site. So this file runs itself on
// another thread for each of those steps.
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import Database from 'better-sqlite3';
import type { VerifyOptions } from '#engine';
import { SpareThread } from '#event-log';
import { codeOf, compareViews } from '#views';

type Task = { step: 'snapshot' | 'compare'; file: string; other: string };
type Outcome = { faults: string[] } | { failure: { code: string; message: string } };

function snapshot(file: string, copy: string): void {
  const db = new Database(file, { readonly: true, fileMustExist: true });
  try {
    db.prepare('VACUUM INTO ?').run(copy);
  } finally {
    db.close();
  }
}

function work({ step, file, other }: Task): Outcome {
  try {
    if (step === 'compare') return { faults: compareViews(file, other) };
    snapshot(file, other);
    return { faults: [] };
  } catch (error) {
    // An error loses its code on the way to another thread, and the code tells damage from other failures.
    return { failure: { code: codeOf(error), message: String(error) } };
  }
}

const thread = new SpareThread(() => new Worker(new URL(import.meta.url)));

async function onThread(task: Task): Promise<string[]> {
  const outcome = (await thread.ask(task)) as Outcome;
  if ('faults' in outcome) return outcome.faults;
  throw Object.assign(new Error(outcome.failure.message), outcome.failure);
}

export const liveViews: VerifyOptions['live'] = {
  snapshot: (file, other) => onThread({ step: 'snapshot', file, other }),
  compare: (file, other) => onThread({ step: 'compare', file, other }),
};

if (!isMainThread) parentPort?.on('message', (task: Task) => parentPort?.postMessage(work(task)));
