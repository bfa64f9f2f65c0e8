import type { Id, ItemAnswer, Language, Time, ViewQuery } from '#contracts';
import {
  areJudgedAlike,
  fallbackChain,
  requireLanguage,
  requireLanguageEverUsed,
  rightsOn,
  settingsOf,
  showItem,
  wentLiveAt,
  type Item,
  type View,
  type ViewedBranch,
} from '#domain';
import type { SiteTables } from '../site-tables.js';
import { IN_DRAFTS, IN_LIVE } from '../tables/index-table.js';
import { homeAt } from './home-page.js';
import { PreviewView } from './preview-view.js';
import type { Reading } from './reading.js';
import { viewOf } from './view-of.js';

/** An item as a view shows it, before a query shapes it. */
export type ShownItem = Omit<ItemAnswer, 'path' | 'translations'>;

/** A view as one caller sees it, in one language. */
export class Lens {
  readonly view: View;
  /** The tables that the view reads. */
  readonly state: SiteTables;
  readonly needs: 'view' | 'read';
  /** The language that was asked for, and then those that it falls back to. */
  readonly languages: readonly Language[];
  /** The page whose path is `/`. */
  readonly home: Id | null;
  private lastJudged?: { item: Item; isAllowed: boolean };

  constructor(
    private readonly reading: Reading,
    private readonly query: ViewQuery,
  ) {
    const { site } = reading;
    this.view = viewOf(reading, query);
    this.state = reading.future ?? site;
    this.needs = query.workspace === undefined && !query.drafts && query.at === undefined ? 'view' : 'read';
    const language = (query.at === undefined ? requireLanguage : requireLanguageEverUsed)(site, query.language);
    this.languages = this.chainOf(language);
    this.home = homeAt(this.state, this.view.position ?? Infinity).home;
  }

  /** The site's languages, and for a view of the past those that have left it. */
  get allLanguages(): Language[] {
    const former = this.view.position === undefined ? [] : this.state.definitions.formerLanguages;
    return [...settingsOf(this.state).languages, ...former].map(({ code }) => code);
  }

  /** Which entries of the indexes are this view's; none for the past and the future. */
  get indexView(): number | undefined {
    if (this.query.at !== undefined) return undefined;
    return this.query.drafts ? IN_DRAFTS : IN_LIVE;
  }

  /** The items whose entries in the indexes may be wrong for this view, such as those that its workspace has changed. */
  *changedItems(): Iterable<Id> {
    const { workspace, item } = this.reading.preview ?? { workspace: this.query.workspace, item: undefined };
    if (item !== undefined) yield item;
    if (workspace !== undefined) for (const { id } of this.state.workspaces.changes(workspace)) yield id;
  }

  /** The items that may hold the value in a unique field. Only today's parents are sure to be recorded. */
  mayHold(value: unknown, parent?: Id | null): Id[] {
    return this.state.uniqueValues.candidates(value, this.view.position === undefined ? parent : undefined);
  }

  chainOf(language: Language): Language[] {
    return this.query.fallback === false ? [language] : fallbackChain(this.reading.site, language);
  }

  /** The item as the view shows it, whoever asks. */
  present(item: Item, languages = this.languages): ShownItem | undefined {
    const place = this.view.placeOf(item);
    const shown = place && showItem(this.state, this.view, item, languages);
    if (!shown) return undefined;
    const { id, type, kind, createdTime: createdAt } = item;
    const { language, version, status, fields, branch } = shown;
    const { savedAt } = branch;
    const publishedAt = this.wentLive(branch);
    return { id, type, kind, parent: place.parent, language, version, status, fields, createdAt, savedAt, publishedAt };
  }

  /** For lists, which leave out what the caller may not see. */
  show(item: Item | undefined, languages = this.languages): ShownItem | undefined {
    if (!item) return undefined;
    const { view } = this;
    const isAllowed = this.allows(item);
    if (!(view instanceof PreviewView)) return isAllowed ? this.present(item, languages) : undefined;
    const shown = languages.filter((language) => view.mayShow(item, language, isAllowed));
    return this.present(item, shown);
  }

  item(id: Id): Item | undefined {
    return this.state.items.get(id);
  }

  parentOf(id: Id): Id | null {
    const item = this.item(id);
    return (item && this.view.placeOf(item)?.parent) ?? null;
  }

  private wentLive(branch: ViewedBranch): Time | null {
    if (branch.publishedAt === undefined) return null;
    const time = wentLiveAt(branch.publishedAt, branch.dates);
    // The drafts and workspaces also show a published version whose start date is still to come.
    const isWaiting = time !== branch.publishedAt && time > this.reading.now && this.query.at === undefined;
    return isWaiting ? null : time;
  }

  private allows(item: Item): boolean {
    const today = this.reading.future ? this.reading.site.items.get(item.id) : item;
    if (!today) return false;
    if (!this.lastJudged || !areJudgedAlike(this.reading.site, today, this.lastJudged.item))
      this.lastJudged = { item: today, isAllowed: rightsOn(this.reading, today).has(this.needs) };
    return this.lastJudged.isAllowed;
  }
}
