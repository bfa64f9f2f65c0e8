// The indexes hold what each item has in live and in the drafts, whatever its dates and whoever may see it. They only
// propose items: a query judges each in the view at hand. They are worked out from the other tables at the end of each
// transaction, so an item that changed many times is indexed once, and a rehearsal indexes nothing.
import { hash } from 'node:crypto';
import { canonicalJson, own, type Fields, type Id, type Language, type Time } from '#contracts';
import {
  branchOf,
  currentVersion,
  isInTree,
  typeOf,
  wentLiveAt,
  withDefaults,
  withSharedFields,
  type ContentRef,
  type ContentType,
  type Item,
} from '#domain/model';
import type { SiteTables } from '../site-tables.js';
import type { Steps } from '../steps.js';
import { IN_DRAFTS, IN_LIVE, type IndexEntry } from '../tables/index-table.js';
import { indexedFields, indexName, originOf } from './index-names.js';
import { searchedFields, searchedTexts, searchWords, termsOf } from './search-words.js';
import { cut, EMPTY, keysOf } from './value-keys.js';

/** The entries of many items are compared with the stored ones in one go, up to about this many. */
const ENTRIES_A_STEP = 256;

/** A branch as live or the drafts have it, or both. */
interface Standing {
  language: Language;
  views: number;
  savedAt: Time;
  /** The keys of `$publishedAt`. */
  wentLive: string[];
  content: ContentRef;
  /** The master's content in the same view, for the shared fields. */
  master: ContentRef;
}

function standingsOf(site: SiteTables, item: Item): Standing[] {
  const standings: Standing[] = [];
  const currentContent = (language: Language) => {
    const { draft, published } = branchOf(item, language) ?? {};
    return draft === undefined && published ? published : currentVersion(site, item, language);
  };
  const liveMaster = branchOf(item, item.master)?.published?.content;
  for (const { language, published } of isInTree(item) ? item.branches : []) {
    const current = currentContent(language);
    const master = (language === item.master ? current : currentContent(item.master))?.content;
    let wentLive = [EMPTY];
    if (published) {
      const time = wentLiveAt(published.publishedAt, published);
      // Until its start date, a preview shows the version as one that has not gone live.
      wentLive = time === published.publishedAt ? [time] : [time, EMPTY];
    }
    const isSame = published !== undefined && current?.version === published.version && master === liveMaster;
    if (published && liveMaster !== undefined) {
      const { savedAt, content } = published;
      const views = isSame ? IN_LIVE | IN_DRAFTS : IN_LIVE;
      standings.push({ language, views, savedAt, wentLive, content, master: liveMaster });
    }
    if (current && master !== undefined && !isSame) {
      const { savedAt, content, version } = current;
      if (version !== published?.version) wentLive = [EMPTY];
      standings.push({ language, views: IN_DRAFTS, savedAt, wentLive, content, master });
    }
  }
  return standings;
}

function fieldsOf(site: SiteTables, item: Item, { language, content, master }: Standing): Fields {
  const own = site.versions.content(content);
  const fields =
    language === item.master ? own : withSharedFields(site, item, own, () => site.versions.content(master));
  return withDefaults(typeOf(site, item), fields);
}

/** Stores the words by which a search finds the item, and gives its entries for the other indexes. */
function surveyItem(site: SiteTables, item: Item, hadSearch: boolean): IndexEntry[] {
  const type = typeOf(site, item);
  const [indexed, isSearched] = [indexedFields(type), searchedFields(type).length > 0];
  const [entries, texts]: [IndexEntry[], Set<string>] = [[], new Set()];
  for (const standing of standingsOf(site, item)) {
    const { language, views } = standing;
    const add = (origin: string, keys: readonly string[]) => {
      const name = indexName(item.type, origin, language);
      for (const key of keys.length ? keys : [EMPTY]) entries.push({ name, key: cut(key), views });
    };
    add('$createdAt', [item.createdTime]);
    add('$savedAt', [standing.savedAt]);
    add('$publishedAt', standing.wentLive);
    if (!indexed.size && !isSearched) continue;
    const fields = fieldsOf(site, item, standing);
    for (const [name, { field, origin }] of indexed) add(origin, keysOf(field, own(fields, name), language));
    for (const text of searchedTexts(type, fields)) texts.add(text);
  }
  if (!isSearched && !hadSearch) return entries;
  const words = new Set([...texts].flatMap(searchWords));
  site.search.replace(item, [...new Set([...words].flatMap(termsOf))].sort().join(' '));
  return entries;
}

function* refreshItems(site: SiteTables, items: Iterable<Item>, hadSearch: boolean): Steps<void> {
  const entriesOf = new Map<Id, IndexEntry[]>();
  let count = 0;
  for (const item of items) {
    const entries = surveyItem(site, item, hadSearch);
    entriesOf.set(item.id, entries);
    site.items.stale.delete(item.id);
    if ((count += entries.length + 1) >= ENTRIES_A_STEP) {
      site.indexes.replace(entriesOf);
      entriesOf.clear();
      count = 0;
    }
    yield;
  }
  if (entriesOf.size) site.indexes.replace(entriesOf);
}

function* staleItems({ items }: SiteTables): Iterable<Item> {
  for (const id of items.stale) {
    // Only an item that never left its workspace is ever removed, and that has no entries.
    const item = items.get(id);
    if (item) yield item;
  }
}

/** All that a type's definition has to say about its items' entries, but not what its fields are called today. */
function planOf(type: ContentType): string {
  const parts = Object.entries(type.fields)
    .filter(([, { index, search }]) => index === true || search === true)
    .map(([name, field]) => {
      const { index = false, search = false, shared = false } = field;
      const shape = canonicalJson(shapeOf(field));
      return canonicalJson([
        originOf(type, name),
        index,
        search,
        shared,
        own(type.sharedUntil, name),
        field.default,
        shape,
      ]);
    });
  return parts.length ? hash('sha256', parts.sort().join(), 'base64') : '';
}

const shapeOf = ({ type, of, fields }: ContentType['fields'][string]): unknown => [
  type,
  of && shapeOf(of),
  fields && Object.fromEntries(Object.entries(fields).map(([name, part]) => [name, shapeOf(part)])),
];

/** Brings the indexes up to date with what the open transaction has changed. */
export function* refreshIndexes(site: SiteTables): Steps<void> {
  const { types, deletedTypes } = site.definitions;
  for (const type of site.definitionTable.changed ? [...types.values(), ...deletedTypes.values()] : []) {
    const plan = planOf(type);
    if (plan === site.indexes.planOf(type.type)) continue;
    yield* refreshItems(site, site.items.all(type.type), true);
    site.indexes.setPlan(type.type, plan);
  }
  yield* refreshItems(site, staleItems(site), false);
  site.items.stale.clear();
}
