import type {
  CloudEvent,
  EventType,
  Fields,
  Id,
  Language,
  PermissionCopy,
  Place,
  Principal,
  ReviewDefinition,
  SiteLanguage,
  SiteSettings,
} from '#contracts';
import type {
  Change,
  ContentRef,
  ContentType,
  Item,
  PreviewLink,
  Publication,
  Release,
  Timer,
  Version,
  Workflow,
  Workspace,
} from './records.js';

export interface HomeSetting {
  readonly home: Id | null;
  readonly since: number;
}

export interface Definitions {
  /** Missing until the site is created. */
  readonly settings?: SiteSettings;
  readonly types: ReadonlyMap<Id, ContentType>;
  /** Kept for their items, which are in the trash and in the past. */
  readonly deletedTypes: ReadonlyMap<Id, ContentType>;
  /** The languages that have left the site. The past and the version trees may still hold them. */
  readonly formerLanguages: readonly SiteLanguage[];
  /** Each setting of the home page that the site has had, oldest first, with the position from which it held. */
  readonly homes: readonly HomeSetting[];
  readonly workflows: ReadonlyMap<Id, Workflow>;
  readonly reviews: ReadonlyMap<Id, ReviewDefinition>;
}

export interface Items {
  get(id: Id): Item | undefined;
  /** In sibling order, without placeholders and the trash. */
  liveChildren(parent: Id | null, afterOrder?: string): Iterable<Item>;
  trashedChildren(parent: Id): Iterable<Item>;
  /** By id, with placeholders and the trash. */
  all(type?: Id, afterId?: Id): Iterable<Item>;
  /**
   * Of all the order keys ever used under the parent, in live or in any workspace, the first that comes after `order`.
   */
  orderAfter(parent: Id | null, order: string | null): string | null;
  lastOrder(parent: Id | null): string | null;
  /** Whether any page has a grant to the principal. */
  grantsTo(principal: Principal): boolean;
  isOwnerOfAny(user: string): boolean;
}

export interface Versions {
  get(id: Id, version: number): Version | undefined;
  newestFirst(id: Id, before?: number): Iterable<Version>;
  scheduled(id: Id): Version[];
  /** Those that are scheduled or await approval, by item and number. */
  pending(after?: readonly [Id, number]): Iterable<Version>;
  /** The values under the names, and in the shape, that their type has today. */
  content(ref: ContentRef): Fields;
  /** The values that were stored in fields which have since been removed. */
  removedContent(ref: ContentRef): Fields;
  /** The fields whose values were erased: by today's names, and removed ones by their last. */
  erased(ref: ContentRef): { fields: string[]; removed: string[] };
  /** A record's version has none. */
  permissions(version: Version): PermissionCopy | undefined;
}

export interface Workspaces {
  get(workspace: Id): Workspace | undefined;
  all(after?: Id): Iterable<Workspace>;
  change(workspace: Id, id: Id, language: Language): Change | undefined;
  changesOf(workspace: Id, id: Id): Change[];
  /** The workspaces that hold a change of the item. */
  holding(id: Id): Id[];
  /** By item and language. */
  changes(workspace: Id, after?: readonly [Id, Language]): Iterable<Change>;
  /** The changes that put an item under the parent, in sibling order. */
  placedUnder(workspace: Id, parent: Id | null, afterOrder?: string): Iterable<Change>;
}

export interface UniqueValues {
  /**
   * The items, by id, that may hold the value: those that have ever had it in a unique field of any version. With
   * `parent`, only those that have stood there or are to be moved there. Check each in the view at hand.
   */
  candidates(value: unknown, parent?: Id | null): Id[];
}

export interface References {
  /** The items, by id, that may refer to the target: those that ever have in any version. Check each in the view at hand. */
  candidates(target: Id, afterId?: Id): Iterable<Id>;
}

/** Live as it was at each position. */
export interface Past {
  placeAt(id: Id, position: number): Place | undefined;
  childrenAt(parent: Id | null, position: number, afterOrder?: string): Iterable<{ id: Id; order: string }>;
  publicationAt(id: Id, language: Language, position: number): Publication | undefined;
  /** If the branch has been published and is not now: when that ended, and what it last showed. */
  lastTakedown(id: Id, language: Language): { position: number; publication: Publication } | undefined;
  /** The last position, up to this one, at which the item took or left a place, or its publication in that language changed. */
  lastChangeAt(id: Id, language: Language, position: number): number;
  /** Whether any version of the item was scheduled at that position. */
  isScheduledAt(id: Id, position: number): boolean;
}

export interface Timers {
  /** The one that is due first. */
  next(): Timer | undefined;
  of(id: Id): Timer[];
  scheduledWorkspaces(): Id[];
}

export interface Journal {
  release(release: Id): Release | undefined;
  events(after: number, types?: readonly EventType[]): Iterable<CloudEvent>;
  eventsOf(subject: Id, after: number): Iterable<CloudEvent>;
}

export interface Erasures {
  /** Whether the site's deletion has been announced. */
  endSite(): boolean;
}

/** All that the rules may know of a site. Nothing read from it may be changed. */
export interface SiteState {
  /** The position of the site's last event. */
  readonly position: number;
  readonly definitions: Definitions;
  readonly items: Items;
  readonly versions: Versions;
  readonly workspaces: Workspaces;
  readonly uniqueValues: UniqueValues;
  readonly references: References;
  readonly previewLinks: { get(link: Id): PreviewLink | undefined };
  readonly past: Past;
  readonly journal: Journal;
  readonly erasures: Erasures;
  readonly timers: Timers;
}
