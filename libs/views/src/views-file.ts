import { rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import Database from 'better-sqlite3';
import type { Time } from '#contracts';
import { SCHEMA, SCHEMA_VERSION } from './schema.js';
import { Sql } from './sql.js';
import { isDamage } from './sqlite-errors.js';

/** How far into the log the views are. It is written in the same transaction as they are. */
export interface Checkpoint {
  /** The number by which the store finds the last commit that was applied. */
  revision: number;
  commit: string;
  position: number;
  time: Time;
}

export const USUAL_CACHE = 'cache_size = -2000';

/** SQLite would wait for a lock by stopping the thread, and with it every site. */
export const NEVER_WAIT = { timeout: 0 };

/** An empty file that stands beside views while they are written without syncs. After a crash, it says not to trust them. */
export const unsyncedMarkOf = (file: string): string => `${file}-unsynced`;

/** The mark goes last, so that it outlasts what it warns of. */
const filesOf = (file: string) => [`${file}-wal`, `${file}-shm`, file, unsyncedMarkOf(file)];

export function deleteViews(file: string): void {
  for (const one of filesOf(file)) rmSync(one, { force: true });
}

/** The same on Node's thread pool. To free a large file can take the system some tenths of a second. */
export async function deleteViewsAside(file: string): Promise<void> {
  for (const one of filesOf(file)) await rm(one, { force: true });
}

function checkpointIn(db: Database.Database): Checkpoint | undefined {
  if (db.pragma('user_version', { simple: true }) !== SCHEMA_VERSION) return undefined;
  return new Sql(db).record('SELECT body FROM checkpoint');
}

/** Looks without changing the file. `undefined` if the views are empty, or of another schema. */
export function readCheckpoint(file: string): Checkpoint | undefined {
  const db = new Database(file, { ...NEVER_WAIT, fileMustExist: true });
  try {
    return checkpointIn(db);
  } finally {
    db.close();
  }
}

/**
 * The log is what must be durable, so commits are not synced: views that lose their last ones catch up. The journal is
 * neither merged nor cut short by SQLite, since the engine does both on another thread.
 */
const FOR_WRITING = `
  PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA ${USUAL_CACHE};
  PRAGMA wal_autocheckpoint = 0`;

/** Gives the connection if `setUp` says that it is usable, and otherwise closes it. */
function open(file: string, setUp: (db: Database.Database) => boolean): Database.Database | undefined {
  const db = new Database(file, NEVER_WAIT);
  let isUsable = false;
  try {
    isUsable = setUp(db);
  } finally {
    if (!isUsable) db.close();
  }
  return isUsable ? db : undefined;
}

/** `undefined` if the views are empty, or of another schema. */
export const openExisting = (file: string): Database.Database | undefined =>
  open(file, (db) => checkpointIn(db) !== undefined && db.exec(FOR_WRITING).open);

function withSchema(db: Database.Database): boolean {
  try {
    if (!db.exec(FOR_WRITING).prepare('SELECT 1 FROM sqlite_schema').get())
      db.exec(`BEGIN; ${SCHEMA}; PRAGMA user_version = ${SCHEMA_VERSION}; COMMIT`);
    return db.pragma('user_version', { simple: true }) === SCHEMA_VERSION;
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  }
}

/** A file of another schema, or one that is no database at all, is replaced by empty views. */
export function openOrCreate(file: string): Database.Database {
  let db = open(file, withSchema);
  if (!db) deleteViews(file);
  db ??= open(file, withSchema);
  if (!db) throw new Error(`The views at ${file} cannot be created.`);
  return db;
}
