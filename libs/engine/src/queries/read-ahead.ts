import type { Id, Time } from '#contracts';
import { mayEnter, mayReadAnything, mayUseSite, rightsOn, type Context, type Timer } from '#domain';
import type { Reading } from '#views';
import { breather, withPauses } from '../sites/breathing.js';
import type { Outlook } from '../sites/future-copy.js';
import type { Site } from '../sites/site.js';

/** For how many callers a site remembers which schedules concern them, until its next commit. */
const MOST_REMEMBERED = 100;

/** When each schedule that a caller may know of is due, in rising order. */
type Dues = Promise<Time[]>;

const remembered = new WeakMap<Site, { position: number; byCaller: Map<string, Dues> }>();

function mayRead(context: Context, id: Id): boolean {
  const item = context.site.items.get(id);
  return item !== undefined && rightsOn(context, item).has('read');
}

function* concerns(reading: Reading, timer: Timer): Generator<void, boolean> {
  if (timer.kind === 'release') return mayEnter(reading, timer.workspace);
  if (mayRead(reading, timer.id)) return true;
  // A page's publication can show or hide its records, and a workflow can open a record to those who may not read its page.
  if (!reading.site.definitions.workflows.size) return false;
  for (const child of reading.site.items.liveChildren(timer.id)) {
    if (child.kind === 'record' && mayRead(reading, child.id)) return true;
    yield;
  }
  return false;
}

/** It looks at every schedule whatever time was asked for, so that how long it takes says nothing about any date. */
function* findDues(reading: Reading): Generator<void, Time[]> {
  const dues: Time[] = [];
  for (const timer of reading.site.timers.schedules()) {
    if (yield* concerns(reading, timer)) dues.push(timer.due);
    yield;
  }
  return [...new Set(dues)].sort();
}

function duesFor(site: Site, reading: Reading): Dues {
  const { position } = site.tables;
  let known = remembered.get(site);
  if (known?.position !== position || known.byCaller.size >= MOST_REMEMBERED)
    remembered.set(site, (known = { position, byCaller: new Map() }));
  const caller = JSON.stringify(reading.actor);
  const dues = known.byCaller.get(caller) ?? withPauses(findDues(reading), breather());
  known.byCaller.set(caller, dues);
  dues.catch(() => remembered.delete(site));
  return dues;
}

/**
 * Which schedules must run before this caller can be answered; `undefined` if none. They run only as far as the last
 * one that the caller may know of. Otherwise a read would become slower at the very time when a secret launch is due.
 */
async function outlookOf(site: Site, reading: Reading, at: Time, about: Id | undefined): Promise<Outlook | undefined> {
  if (about === undefined ? !mayReadAnything(reading) || !mayUseSite(reading) : !mayRead(reading, about))
    return undefined;
  const until = (await duesFor(site, reading)).findLast((due) => due <= at);
  if (until === undefined) return undefined;
  const scheduled = site.tables.timers.scheduledWorkspaces();
  return { until, without: scheduled.filter((workspace) => !mayEnter(reading, workspace)).sort() };
}

/**
 * Answers a read `at` a time to come. `about` is the item that the query names, if it is refused without `read` on
 * that. Rights are judged on the site as it is today.
 */
export async function readAhead<T>(
  site: Site,
  today: Reading,
  { at, about }: { at: Time; about?: Id },
  read: (reading: Reading) => T | Promise<T>,
): Promise<T> {
  const outlook = await outlookOf(site, today, at, about);
  if (!outlook) return read(today);
  return site.readFuture(outlook, (tables, future) => read({ ...today, site: tables, future }));
}
