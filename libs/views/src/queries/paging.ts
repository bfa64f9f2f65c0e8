import { invalid, LIMITS, type Page, type PagedQuery } from '#contracts';
import type { Steps } from '../steps.js';

type KeyPart = string | number;

export const DEFAULT_LIMIT = 100;

/** A tree and `included` are answered in one piece, so their content is bounded as well as their count. */
export const MOST_CHARACTERS = 64 * 1024 * 1024;

export const cursorTo = (key: readonly KeyPart[]): string => Buffer.from(JSON.stringify(key)).toString('base64url');

/** The key of the last row on the page before, in the shape of `start`; `start` itself on the first page. */
export function cursorOf<const K extends readonly KeyPart[]>(
  { cursor }: PagedQuery,
  ...start: K
): { [I in keyof K]: K[I] extends string ? string : number };
export function cursorOf({ cursor }: PagedQuery, ...start: KeyPart[]): readonly unknown[] {
  if (cursor === undefined) return start;
  try {
    const key: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    const parts: unknown[] = Array.isArray(key) ? key : [];
    if (parts.length === start.length && start.every((part, index) => typeof parts[index] === typeof part))
      return parts;
  } catch {
    // Refused below, like any other cursor that this list did not give out.
  }
  throw invalid('cursor', 'must be the next of an earlier page of this list');
}

/** About how many characters a value takes as JSON. */
export function weightOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  let weight = 8;
  if (Array.isArray(value)) for (const part of value) weight += weightOf(part);
  else if (typeof value === 'object') for (const key in value) weight += weightOf(value[key as keyof object]);
  return weight;
}

/**
 * Fills a page with the rows that `show` does not hide. `next` is given only when another shown row follows, so it
 * tells nothing of the hidden ones. A page of very large entries ends early.
 */
export function* pageOf<Row, Entry>(
  query: PagedQuery,
  rows: Iterable<Row>,
  keyOf: (row: Row) => KeyPart[],
  show: (row: Row) => Entry | false | undefined,
  mostWeight: number = LIMITS.requestBytes,
): Steps<Page<Entry>> {
  const { limit = DEFAULT_LIMIT } = query;
  const items: Entry[] = [];
  let last: Row | undefined;
  let weight = 0;
  for (const row of rows) {
    yield;
    const entry = show(row);
    if (entry === undefined || entry === false) continue;
    if (last !== undefined && (items.length === limit || weight > mostWeight)) {
      return { items, next: cursorTo(keyOf(last)) };
    }
    items.push(entry);
    weight += weightOf(entry);
    last = row;
  }
  return { items, next: null };
}
