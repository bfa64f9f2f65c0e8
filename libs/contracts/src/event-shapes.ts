// The data of events that is too long to stand in the list in events.ts, or that several types of event share.
import type { Original } from './commands/content.js';
import type { PermissionCopy, PermissionEdit, Permissions, PublishDates, ReviewProgress } from './definitions.js';
import type { ErasedNames } from './erasures.js';
import type { ChangeKind, FieldPatch, Id, ItemKind, Language, Place, Time, Transition } from './values.js';

export interface BranchEvent {
  id: Id;
  language: Language;
  version: number;
}

export interface VersionEvent extends BranchEvent {
  workspace: Id | null;
}

export interface SaveEvent extends VersionEvent {
  transition: Transition;
}

export interface Imported {
  /** Of content from another system. The event's own actor and time are still the true ones. */
  original?: Original;
}

export interface Erasable {
  /** The fields whose values an erasure has taken out of this event. */
  erased?: ErasedNames;
}

export interface CreatedEvent extends SaveEvent, Place, Imported {
  type: Id;
  kind: ItemKind;
  permissions: Permissions;
  /** Of a copy: its source. */
  copiedFrom?: Id;
  /** Of a copy: the workflow states that it keeps. */
  states?: Record<string, string>;
}

/** Where a new version comes from. */
export interface Lineage {
  parentVersion?: number;
  /** Of a page's version. */
  permissions?: PermissionCopy;
}

export interface SavedEvent extends SaveEvent, Lineage, Imported, Erasable {
  /** What differs from the loaded version. */
  fields: FieldPatch;
  startPublish?: Time;
  stopPublish?: Time;
  comment?: string;
  /** The actor changed the version's content, and so is its author from now on. */
  authored?: true;
  /** Of a copy of a draft: the people who wrote that draft. They count as having written the copy too. */
  contributors?: string[];
  /** Makes the version a snapshot. */
  label?: string;
  /** The version becomes its branch's current draft. */
  current?: true;
  /** The workspace's change that this save begins. */
  change?: { kind: 'new' | 'modified'; place?: Place };
  /** The save leaves a change that carries only a place as it is. */
  placeOnly?: true;
  /** How the values to merge against differ from those now live. */
  base?: FieldPatch;
  review?: ReviewProgress;
  approvedFor?: Id[];
  /** The dates that the version had when it was approved. */
  approvedDates?: PublishDates;
  /** The dates to merge against, where they are not those now live. */
  baseDates?: PublishDates;
  /** When the draft goes live, it merges with what live has changed meanwhile. */
  strategy?: 'merge';
}

export interface PublishedEvent extends SaveEvent, Imported {
  previousVersion: number | null;
  swappedFields: string[];
  keptFields: string[];
  release: Id | null;
  /** The kind of workspace change that it was. */
  change?: ChangeKind;
  /** The page's permissions from now on, where they were changed on this version. */
  permissions?: Permissions;
}

/** A change of live that may come out of a workspace. */
export interface LiveEvent {
  id: Id;
  release: Id | null;
  /** The workspace whose change this publishes. */
  workspace?: Id;
}

export interface UnpublishEvent extends LiveEvent, BranchEvent {
  /** The scheduled versions that become checked in. */
  unscheduled: number[];
}

export interface MoveEvent extends LiveEvent {
  from: Place;
  to: Place;
}

export interface DeleteEvent extends LiveEvent {
  /** The whole subtree, parents first; or else the `language`. */
  ids?: Id[];
  language?: Language;
  /** The scheduled versions that become checked in. */
  unscheduled: { id: Id; version: number }[];
}

export interface RestoreEvent extends LiveEvent {
  /** The whole subtree, parents first. */
  ids: Id[];
  to: Place;
}

/** A change that needs no content: it takes the workspace's version of the branch, or makes one. */
export interface StagingEvent extends BranchEvent, Lineage {
  workspace: Id;
  /** Of a version that the event makes. */
  dates?: PublishDates;
}

export interface ResolutionEvent extends StagingEvent, Erasable {
  take: Record<string, 'live' | 'workspace'>;
  /** What this changes in the version. */
  fields: FieldPatch;
  /** Live's values of the settled fields, which the version merges against from now on. */
  base: FieldPatch;
  /** If a date was settled: the dates to merge against from now on. `dates` then holds the version's own. */
  baseDates?: PublishDates;
  /** The actor gave a value of their own, and so is the version's author from now on. */
  authored?: true;
  /** The change is to put the branch live again, although live has unpublished it. */
  republish?: true;
}

export interface PermissionsEvent extends Partial<Permissions> {
  id: Id;
  version?: number;
  workspace?: Id | null;
  edit?: PermissionEdit;
  /** The edit changed something, so an approval that the version had no longer holds. */
  voidsApproval?: true;
  /** The version carried only a move. From now on it is published with the move, so that the edit reaches the page. */
  publishesContent?: true;
}
