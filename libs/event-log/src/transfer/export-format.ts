import { createHash } from 'node:crypto';
import type { Commit, StoredEvent } from '../event-log.js';

/** The version of the file's layout. The events in it have a format version of their own. */
export const LAYOUT = 1;

export interface Header {
  export: 'galley';
  layout: number;
  /** No commit in the file has a newer event format. */
  format: number;
  site: string;
}

/** How much of a site has been moved. */
export interface Tally {
  commits: number;
  /** The position of the last event, which is also the number of events. */
  position: number;
}

/** An export or import that cannot be done. For a fault in the file, the message names the line. */
export class TransferRefused extends Error {
  override readonly name = 'TransferRefused';
}

/**
 * The checksum of a line covers its content and the checksum before it. So the first line that fails is where
 * something was changed, dropped or reordered, and the last checksum stands for the whole file.
 */
export function checksum(previous: string, json: string): string {
  return createHash('sha256').update(previous).update(json).digest('hex').slice(0, 16);
}

/** The commit with its properties in a fixed order, so that every store exports the same bytes. */
export function canonical({ id, format, time, actor, position, events, receipt }: Commit): Commit {
  const ordered = events.map(({ id, type, subject, data }) => ({ id, type, subject, data }));
  return { id, format, time, actor, position, events: ordered, receipt };
}

const UUID = /^(?!0{8}-0{4}-0{4}-0{4}-0{12})[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isHeader(value: Record<string, unknown>): value is Record<string, unknown> & Header {
  const { layout, format, site } = value;
  return value.export === 'galley' && Number.isInteger(layout) && Number.isInteger(format) && typeof site === 'string';
}

export function isCommit(value: unknown): value is Commit {
  if (!isObject(value)) return false;
  const { id, format, time, actor, position, events, receipt } = value;
  return (
    isUuid(id) &&
    Number.isInteger(format) &&
    typeof time === 'string' &&
    !Number.isNaN(Date.parse(time)) &&
    typeof actor === 'string' &&
    Number.isInteger(position) &&
    Array.isArray(events) &&
    events.every(isEvent) &&
    (receipt === undefined ||
      (isObject(receipt) && typeof receipt.key === 'string' && typeof receipt.fingerprint === 'string'))
  );
}

function isEvent(value: unknown): value is StoredEvent {
  if (!isObject(value)) return false;
  const { id, type, subject = '' } = value;
  return isUuid(id) && typeof type === 'string' && /^[A-Z]\w*$/.test(type) && typeof subject === 'string';
}

function isUuid(value: unknown): boolean {
  return typeof value === 'string' && UUID.test(value);
}
