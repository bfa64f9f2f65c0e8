import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { SpareThread } from './spare-thread.js';

/** Bytes are given as pieces, which the thread joins. They are moved to it and not copied, so they are empty afterwards. */
export type ThreadStatement = [sql: string, ...parameters: (string | number | ArrayBuffer[])[]];

/** It is text and not a module, so that it also loads where Galley runs from its TypeScript source. */
const THREAD = `
  const { parentPort, workerData: { driver } } = require('node:worker_threads');
  const joined = (value) => Array.isArray(value) ? Buffer.concat(value.map((piece) => Buffer.from(piece))) : value;
  parentPort.on('message', ({ file, statements }) => {
    let db, failure;
    try {
      db = new (require(driver))(file, { fileMustExist: true });
      for (const [sql, ...parameters] of statements) db.prepare(sql).run(parameters.map(joined));
    } catch ({ code, message }) {
      failure = { code, message };
    } finally {
      db?.close();
    }
    parentPort.postMessage(failure);
  });`;

const thread = new SpareThread(() => {
  const driver = createRequire(import.meta.url).resolve('better-sqlite3');
  // The flags of the application, such as --input-type, are not meant for this script.
  return new Worker(THREAD, { eval: true, workerData: { driver }, execArgv: [] });
});

/**
 * Runs statements on a thread and a connection of their own. SQLite cannot pause in a statement, so this is for those
 * that wait for the disk, or whose cost grows with the data.
 */
export async function runOnThread(file: string, statements: ThreadStatement[]): Promise<void> {
  const moved = statements.flat().flatMap((value) => (Array.isArray(value) ? value : []));
  const failure = (await thread.ask({ file, statements }, moved)) as { code?: string; message: string } | undefined;
  if (failure) throw Object.assign(new Error(failure.message), { code: failure.code });
}
