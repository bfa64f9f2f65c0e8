import type { Id } from '#contracts';
import { BEYOND, EMPTY, justAfter } from '../../indexes/value-keys.js';
import type { IndexSlice, IndexTable, KeyRange } from '../../tables/index-table.js';
import { LEAST_VALUE, overlap } from './key-ranges.js';

/** An entry of an index, or a mark that says how far the walk has come without finding one. */
export interface Stop {
  key: string;
  item: Id;
  /** Only on a mark: about how many entries the walk has passed since the last. */
  passed?: number;
}

export interface Route {
  slice: IndexSlice;
  ranges: readonly KeyRange[];
}

/** How many entries each read passes. They grow, since a walk that goes on has found little so far. */
const STRIDES = [16, 64, 64, 128, 256, 512, 2048];

const strideAt = (round: number) => STRIDES[Math.min(round, STRIDES.length - 1)] ?? 1;

/** Compares two keys. An empty value comes last in both directions. */
export function compareKeys(a: string, b: string, descending: boolean): number {
  if (a === b) return 0;
  if (a === EMPTY || b === EMPTY) return a === EMPTY ? 1 : -1;
  return a < b === descending ? 1 : -1;
}

/** The entries that have one key, by id. */
export function* walkKey(table: IndexTable, slice: IndexSlice, key: string, afterId: Id = ''): Generator<Stop, void> {
  for (let round = 0, after = afterId; ; round++) {
    const last = table.itemAt(slice.name, key, after, strideAt(round));
    for (const item of table.itemsWith(slice, key, after, last ?? BEYOND)) yield { key, item };
    if (last === undefined) return;
    yield { key, item: last, passed: strideAt(round) };
    after = last;
  }
}

/** How many stops pass the test, where all that do come first. It halves the list, so it looks at few of them. */
function countWhile(stops: readonly Stop[], passes: (stop: Stop) => boolean): number {
  let low = 0;
  for (let high = stops.length; low < high;) {
    const middle = (low + high) >> 1;
    const stop = stops[middle];
    if (stop && passes(stop)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each stride ends at a key, whose entries are read apart: there may be any number, and they go by id in both directions. */
function* walkRange(table: IndexTable, slice: IndexSlice, range: KeyRange, descending: boolean): Generator<Stop, void> {
  let { from, to } = range;
  const whole = table.inMemory(slice, descending);
  if (whole) {
    const countBefore = (edge: string) => countWhile(whole, ({ key }) => key < edge !== descending);
    return yield* whole.slice(countBefore(descending ? to : from), countBefore(descending ? from : to));
  }
  // Where other indexes must have the item too, most entries are passed over, so the first stride is longer.
  for (let round = slice.alsoIn.length ? 3 : 0; from < to; round++) {
    const edge = table.keyAt(slice.name, { from, to }, descending, strideAt(round));
    if (edge === undefined) return yield* table.entriesIn(slice, { from, to }, descending);
    yield* table.entriesIn(slice, descending ? { from: justAfter(edge), to } : { from, to: edge }, descending);
    yield { key: edge, item: '', passed: strideAt(round) };
    yield* walkKey(table, slice, edge);
    if (descending) to = edge;
    else from = justAfter(edge);
  }
}

/** The entries in the route's ranges, in order, from just after `start`. */
export function* walk(table: IndexTable, route: Route, descending = false, start?: Stop): Generator<Stop, void> {
  const { slice, ranges } = route;
  let rest: KeyRange = { from: LEAST_VALUE, to: BEYOND };
  if (start) {
    const { key, item } = start;
    if (ranges.some(({ from, to }) => from <= key && key < to)) yield* walkKey(table, slice, key, item);
    if (key === EMPTY) return;
    rest = descending ? { from: LEAST_VALUE, to: key } : { from: justAfter(key), to: BEYOND };
  }
  const ahead = overlap(ranges, [rest]);
  for (const range of descending ? ahead.reverse() : ahead) yield* walkRange(table, slice, range, descending);
  if (ranges[0]?.from === EMPTY) yield* walkKey(table, slice, EMPTY);
}

/** Merges sequences that are each in order into one that is. */
export function* inOrder<T>(sequences: Iterable<T>[], compare: (a: T, b: T) => number): Generator<T, void> {
  if (sequences.length <= 1) {
    yield* sequences[0] ?? [];
    return;
  }
  const half = sequences.length >> 1;
  const others = inOrder(sequences.slice(half), compare);
  let other = others.next();
  for (const one of inOrder(sequences.slice(0, half), compare)) {
    for (; !other.done && compare(other.value, one) < 0; other = others.next()) yield other.value;
    yield one;
  }
  for (; !other.done; other = others.next()) yield other.value;
}

export const compareIds = (a: Id, b: Id): number => (a === b ? 0 : a < b ? -1 : 1);
