import type {
  ChangeKind,
  FieldDefinition,
  Id,
  ItemKind,
  Language,
  PermissionEdit,
  Permissions,
  Place,
  PublishDates,
  PreviewLinkEvent,
  Reshaping,
  ReviewProgress,
  ReviewStep,
  Status,
  Time,
  TypeDefinition,
  WorkflowDefinition,
  WorkspaceDefinition,
} from '#contracts';

/**
 * The number under which a set of field values is stored. An edit of a draft replaces the values under its number. An edit
 * of what has been live gets a new number, since the past and other versions still refer to the old values.
 */
export type ContentRef = number;

export type Dates = Readonly<PublishDates>;

/** What a branch has in live. */
export interface Publication extends Dates {
  readonly version: number;
  readonly content: ContentRef;
  /** When this version went live. */
  readonly publishedAt: Time;
  /** The version's `savedAt` while it was live. The past needs it, since the version may be edited or deleted later. */
  readonly savedAt: Time;
}

/** An item in one language, outside workspaces. */
export interface Branch {
  readonly language: Language;
  readonly revision: number;
  /** The open draft. */
  readonly draft?: number;
  readonly published?: Publication;
  /** The version that waits in a review stage, and so locks the branch. */
  readonly inReview?: number;
}

export interface Item extends Readonly<Place> {
  readonly id: Id;
  readonly type: Id;
  readonly kind: ItemKind;
  readonly master: Language;
  /** The position of the event that created it. `trashed` and `enteredAt` are positions too. */
  readonly createdAt: number;
  readonly createdTime: Time;
  readonly lastVersion: number;
  /** The workspace in which it is new. Until that publishes it, the item is only a placeholder in the live tree. */
  readonly newIn?: Id;
  /** The position of the deletion that took it. Items that were deleted together have the same. */
  readonly trashed?: number;
  /** It was erased from the trash, and has no versions or past. All that is left keeps its id taken. */
  readonly purged?: true;
  readonly hasErasedValues?: true;
  readonly branches: readonly Branch[];
  readonly permissions: Permissions;
  /** Permission edits made on versions that have since been published. Publishing a child of such a version must not repeat them. */
  readonly appliedEdits?: readonly number[];
  readonly review?: Id;
  /** Only for the workflows in which it has left the initial state. */
  readonly states?: Readonly<Record<string, { state: string; enteredAt: number }>>;
}

/** What a version started from. Whatever differs from it in live today has been changed there meanwhile. */
export interface Basis {
  readonly language: Language;
  readonly workspace?: Id | null;
  readonly base?: ContentRef;
  readonly baseDates?: Dates;
  /** The position at which the base was taken. */
  readonly basedAt: number;
  /** The position at which someone said that the version is to go live although the branch was unpublished. */
  readonly republishedAt?: number;
}

export interface Version extends Dates, Basis {
  readonly id: Id;
  /** The position at which it was made. */
  readonly madeAt: number;
  readonly version: number;
  readonly parentVersion: number | null;
  readonly workspace: Id | null;
  readonly status: Status;
  readonly content: ContentRef;
  /** Of a live draft that merges with live when it is published. */
  readonly strategy?: 'merge';
  /** While it is scheduled: by whom, and the position that orders it among schedules for the same time. */
  readonly schedule?: { by: string; position: number };
  /** Only a snapshot has one. */
  readonly label?: string;
  readonly author: string;
  /** The author is one that an import named. */
  readonly imported?: true;
  readonly savedAt: Time;
  /** Who last put it live. */
  readonly publishedBy?: string;
  readonly comment?: string;
  /** Those who wrote its unpublished content or asked for its review. */
  readonly contributors: readonly string[];
  /**
   * The number under which a page version's copy of the permissions is stored. Many versions have equal copies, and
   * share one.
   */
  readonly permissionCopy?: number;
  /** The edits of its copy of the permissions, each with the position at which it was made. */
  readonly permissionEdits?: readonly { at: number; edit: PermissionEdit }[];
  readonly review?: ReviewProgress;
  readonly reviewSteps?: readonly ReviewStep[];
  readonly approvedFor?: readonly Id[];
  /** The dates that it had when it was approved. */
  readonly approvedDates?: Dates;
  /** The position at which it passed the first stage of its latest review. */
  readonly approvedAt?: number;
  /** The position at which it last lost an approval. */
  readonly approvalEndedAt?: number;
}

/** A workspace's pending change of one branch. The master's also carries the item's move or deletion. */
export interface Change {
  readonly workspace: Id;
  readonly id: Id;
  readonly language: Language;
  readonly version: number;
  readonly revision: number;
  readonly kind: ChangeKind;
  readonly place?: Place;
  /** No content was saved in the workspace, so none is published. */
  readonly placeOnly?: boolean;
  /** Of the kind `deleted`: the branch is only unpublished. */
  readonly unpublish?: boolean;
}

export interface ContentType extends TypeDefinition {
  /** The position at which each workflow joined the chain. */
  readonly joinedAt: Readonly<Record<string, number>>;
  /** Every redefinition that changed stored values, oldest first. */
  readonly reshapings: readonly StoredReshaping[];
  /** For each field that once was shared, the position at which that ended. Before it, the past shows the master's value. */
  readonly sharedUntil: Readonly<Record<string, number>>;
}

export interface StoredReshaping extends Omit<Reshaping, 'retype'> {
  /** The position of the event that defined it. */
  readonly at: number;
  readonly retype?: Readonly<Record<string, FieldDefinition>>;
}

/** A type as its administrator defined it, without what Galley keeps track of. */
export const definitionOf = ({ joinedAt, reshapings, sharedUntil, ...definition }: ContentType): TypeDefinition =>
  definition;

export interface Workflow extends WorkflowDefinition {
  /**
   * Every initial state that it has had, oldest first. An item stores no state until its first transition, so this
   * tells which one it started in.
   */
  readonly initials: readonly { since: number; state: string }[];
}

export interface Workspace extends WorkspaceDefinition {
  /** The position at which it was created. What an earlier workspace of the same name left behind is older. */
  readonly since: number;
  /** `opens` is as in `WorkspaceScheduled`. */
  readonly schedule?: { at: Time; by: string; position: number; opens?: readonly Id[] };
}

/** Lets someone with no account see a workspace's changes, or one item's drafts. It has one of `workspace` and `item`. */
export type PreviewLink = PreviewLinkEvent & { readonly createdAt: Time };

export interface Release {
  readonly release: Id;
  readonly workspace: Id;
  readonly firstPosition: number;
  readonly position: number;
}

export type Timer =
  | { due: Time; kind: 'publish' | 'show' | 'expire'; id: Id; language: Language; version: number }
  | { due: Time; kind: 'release'; workspace: Id };

export function branchOf({ branches }: Item, language: Language): Branch | undefined {
  // Most items have one branch, and every command and query asks for it many times.
  const first = branches[0];
  return first?.language === language ? first : branches.find((branch) => branch.language === language);
}

/** Whether the item stands in the live tree, published or not: it is neither in the trash nor new in a workspace. */
export const isInTree = (item: Item): boolean => item.newIn === undefined && item.trashed === undefined;
export const isPublished = (item: Item): boolean => item.branches.some((branch) => branch.published);
export const hasBeenLive = (status: Status): boolean => status === 'Published' || status === 'PreviouslyPublished';
export const goesLive = (status: Status): boolean => status === 'Published' || status === 'DelayedPublish';

export const placeOf = ({ parent, order }: Place): Place => ({ parent, order });
export const datesOf = ({ startPublish, stopPublish }: Dates): Dates => ({ startPublish, stopPublish });

export const isWithinDates = ({ startPublish, stopPublish }: Dates, time: Time): boolean =>
  (!startPublish || startPublish <= time) && (!stopPublish || time < stopPublish);

/** A version that was published before its start date went live only on that date. */
export const wentLiveAt = (publishedAt: Time, { startPublish }: Dates): Time =>
  startPublish !== undefined && startPublish > publishedAt ? startPublish : publishedAt;

/** The edits of a version's permissions that have not reached the page yet. */
export const pendingEdits = (item: Item, version: Version | undefined) =>
  version?.permissionEdits?.filter(({ at }) => !item.appliedEdits?.includes(at)) ?? [];
