import { LRUCache } from 'lru-cache';
import type { Id } from '#contracts';
import { Memo } from '../memo.js';
import type { Parameter, Sql } from '../sql.js';

/** The bits that say which views have an entry. A workspace reads live's entries, and adds its own changes. */
export const IN_LIVE = 1;
export const IN_DRAFTS = 2;

export interface IndexEntry {
  /** The name of the index that holds the entry. */
  name: string;
  key: string;
  views: number;
}

/** The keys from `from` up to, but without, `to`. */
export interface KeyRange {
  from: string;
  to: string;
}

/** The entries of one index that a reader wants. */
export interface IndexSlice {
  name: string;
  view: number;
  /** Only the items that have each of these keys too, in other indexes. */
  alsoIn: readonly { name: string; key: string }[];
}

const ALSO_IN = ' AND EXISTS (SELECT 1 FROM index_entries o WHERE o.name = ? AND o.key = ? AND o.item = e.item)';

const wanted = ({ alsoIn }: IndexSlice) => `name = ? AND views & ?${ALSO_IN.repeat(alsoIn.length)}`;

function parametersOf({ name, view, alsoIn }: IndexSlice): Parameter[] {
  const parameters: Parameter[] = [name, view];
  for (const other of alsoIn) parameters.push(other.name, other.key);
  return parameters;
}

/** One entry for each name and key, with all the views that have it. */
function merged(entries: readonly IndexEntry[]): Map<string, IndexEntry> {
  const result = new Map<string, IndexEntry>();
  for (const entry of entries) {
    const same = result.get(`${entry.name} ${entry.key}`);
    if (same) same.views |= entry.views;
    else result.set(`${entry.name} ${entry.key}`, entry);
  }
  return result;
}

interface Hit {
  key: string;
  item: Id;
}

/** A slice is kept in memory once it has been asked for this often with no commit in between, if it is short. */
const ASKED_OFTEN = 3;
const SHORT_SLICE = 512;

/** For all sites together: a slice's entries, or how often it has been asked for. */
const slices = new LRUCache<string, readonly Hit[] | number>({
  maxSize: 4 << 20,
  sizeCalculation: (kept, name) =>
    name.length + (typeof kept === 'number' ? 100 : kept.reduce((sum, hit) => sum + hit.key.length + 100, 100)),
});
let generations = 0;

/**
 * Items by the keys of their values. As with `inChunks`, counts go into the text of a statement, so callers must use
 * only a few different ones.
 */
export class IndexTable {
  private readonly counts: Memo<string, number>;
  /** Part of the name of each of this table's slices in memory. A new one leaves them all behind. */
  private generation = ++generations;

  /** Only a table that writes nothing may `remember`, and it must be told to `forget` after each commit. */
  constructor(
    private readonly sql: Sql,
    private readonly remembers: boolean,
  ) {
    this.counts = new Memo(remembers);
  }

  forget(): void {
    this.counts.clear();
    this.generation = ++generations;
  }

  /**
   * All of a slice, ordered as by `entriesIn`, if it is in memory. That is worth it where other indexes narrow the slice,
   * as with the newest posts of one tag: to find ten of those, SQLite may have to pass hundreds of entries.
   */
  inMemory(slice: IndexSlice, descending: boolean): readonly Hit[] | undefined {
    const [narrowest] = slice.alsoIn;
    if (!this.remembers || !narrowest) return undefined;
    const name = JSON.stringify([this.generation, descending, parametersOf(slice)]);
    const kept = slices.get(name) ?? 0;
    if (typeof kept !== 'number') return kept;
    slices.set(name, kept + 1);
    if (kept + 1 !== ASKED_OFTEN || this.itemAt(narrowest.name, narrowest.key, '', SHORT_SLICE)) return undefined;
    const hits = this.sql.all<Hit>(
      `SELECT key, item FROM index_entries e INDEXED BY index_entries_by_item
       WHERE item IN (SELECT item FROM index_entries WHERE name = ? AND key = ?) AND ${wanted(slice)}
       ORDER BY key ${descending ? 'DESC' : ''}, item LIMIT ${SHORT_SLICE + 1}`,
      narrowest.name,
      narrowest.key,
      ...parametersOf(slice),
    );
    if (hits.length > SHORT_SLICE) return undefined;
    slices.set(name, hits);
    return hits;
  }

  /** The key that lies that many entries into the range, from its start or its end; none if the range is shorter. */
  keyAt(name: string, { from, to }: KeyRange, descending: boolean, offset: number): string | undefined {
    return this.sql.one(
      `SELECT key FROM index_entries WHERE name = ? AND key >= ? AND key < ? ORDER BY key ${descending ? 'DESC' : ''} LIMIT 1 OFFSET ${offset}`,
      name,
      from,
      to,
    );
  }

  /** By key, and then by ascending id in either direction. */
  entriesIn(slice: IndexSlice, { from, to }: KeyRange, descending: boolean): Hit[] {
    return this.sql.all(
      `SELECT key, item FROM index_entries e WHERE key >= ? AND key < ? AND ${wanted(slice)} ORDER BY key ${descending ? 'DESC' : ''}, item`,
      from,
      to,
      ...parametersOf(slice),
    );
  }

  /** Among the entries with one key, the item that lies that many entries past another; none if there are fewer. */
  itemAt(name: string, key: string, afterId: Id, offset: number): Id | undefined {
    return this.sql.one(
      `SELECT item FROM index_entries WHERE name = ? AND key = ? AND item > ? ORDER BY item LIMIT 1 OFFSET ${offset}`,
      name,
      key,
      afterId,
    );
  }

  itemsWith(slice: IndexSlice, key: string, afterId: Id, lastId: Id): Id[] {
    return this.sql.all(
      `SELECT item FROM index_entries e WHERE key = ? AND item > ? AND item <= ? AND ${wanted(slice)} ORDER BY item`,
      key,
      afterId,
      lastId,
      ...parametersOf(slice),
    );
  }

  countUpTo(most: number, name: string, { from, to }: KeyRange): number {
    const query = `SELECT count(*) FROM (SELECT 1 FROM index_entries WHERE name = ? AND key >= ? AND key < ? LIMIT ${most})`;
    const count = () => this.sql.one<number>(query, name, from, to);
    return this.counts.get(JSON.stringify([most, name, from, to]), count) ?? 0;
  }

  /** Makes these each item's only entries, and writes only those that differ. An entry may be given once for each view. */
  replace(entriesOf: ReadonlyMap<Id, readonly IndexEntry[]>): void {
    const missing = new Map<Id, Map<string, IndexEntry>>();
    for (const [item, entries] of entriesOf) missing.set(item, merged(entries));
    const stored = this.sql.all<IndexEntry & { item: Id }>(
      `SELECT item, name, e.key, views FROM json_each(?) CROSS JOIN index_entries e ON item = value`,
      JSON.stringify([...entriesOf.keys()]),
    );
    for (const { item, name, key, views } of stored) {
      const entry = missing.get(item)?.get(`${name} ${key}`);
      if (!entry) this.sql.run('DELETE FROM index_entries WHERE name = ? AND key = ? AND item = ?', name, key, item);
      else if (entry.views === views) missing.get(item)?.delete(`${name} ${key}`);
    }
    for (const [item, entries] of missing)
      for (const { name, key, views } of entries.values())
        this.sql.insert('REPLACE INTO index_entries VALUES (?, ?, ?, ?)', name, key, item, views);
  }

  /** Stands for the settings by which the type's items were indexed; '' if it has no such settings. */
  planOf(type: Id): string {
    return this.sql.one('SELECT plan FROM index_plans WHERE type = ?', type) ?? '';
  }

  setPlan(type: Id, plan: string): void {
    if (plan) this.sql.run('REPLACE INTO index_plans VALUES (?, ?)', type, plan);
    else this.sql.run('DELETE FROM index_plans WHERE type = ?', type);
  }
}
