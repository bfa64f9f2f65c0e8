import type { PreviewLinkEvent } from './commands/preview-links.js';
import type {
  PublishDates,
  Reshaping,
  ReviewDefinition,
  ReviewProgress,
  SiteSettings,
  TypeDefinition,
  WorkflowDefinition,
  WorkspaceDefinition,
} from './definitions.js';
import type { Erasure } from './erasures.js';
import type { ErrorCode } from './errors.js';
import type {
  BranchEvent,
  CreatedEvent,
  DeleteEvent,
  Erasable,
  MoveEvent,
  PermissionsEvent,
  PublishedEvent,
  ResolutionEvent,
  RestoreEvent,
  SaveEvent,
  SavedEvent,
  StagingEvent,
  UnpublishEvent,
  VersionEvent,
} from './event-shapes.js';
import type { FieldPatch, Id, Place, Status, Time } from './values.js';

/** The format version of the events that this release writes. */
export const EVENT_FORMAT = 2;

/** Each type of event, and its `data`. */
export interface EventData {
  /** `erasedThrough` is only in the store and in exports: the position of the last erasure that has left the log. */
  SiteCreated: SiteSettings & { erasedThrough?: number };
  SiteConfigured: SiteSettings;
  /** Earlier events keep the names that the fields had then. */
  TypeDefined: TypeDefinition & Reshaping;
  TypeDeleted: { type: Id };
  /** A field stopped being shared, so this translation now holds the value that it showed. `base` is for merging. */
  ValuesUnshared: BranchEvent & Erasable & { fields: FieldPatch; base: FieldPatch };
  WorkflowDefined: WorkflowDefinition;
  ReviewDefined: ReviewDefinition;
  WorkspaceDefined: WorkspaceDefinition;
  /** Its preview links end with it. */
  WorkspaceDeleted: { workspace: Id };
  /** `opens` is given if the workspace moves items. It names those whose move opens something to the public. */
  WorkspaceScheduled: { workspace: Id; at: Time | null; opens?: Id[] };
  /** Ends a release, whose events begin at `firstPosition`. */
  WorkspacePublished: { workspace: Id; release: Id; count: number; firstPosition: number; comment?: string };
  PreviewLinkCreated: PreviewLinkEvent;
  PreviewLinkRevoked: { link: Id };

  Creating: SaveEvent;
  Created: CreatedEvent;
  CreatingLanguageBranch: SaveEvent;
  CreatedLanguageBranch: SaveEvent;
  Saving: SaveEvent;
  Saved: SavedEvent;
  CheckingOut: SaveEvent;
  CheckedOut: SaveEvent;
  CheckingIn: SaveEvent;
  CheckedIn: SaveEvent;
  RequestingApproval: SaveEvent;
  RequestedApproval: SaveEvent;
  Rejecting: SaveEvent;
  Rejected: SaveEvent;
  Scheduling: SaveEvent;
  Scheduled: SaveEvent;
  Publishing: SaveEvent;
  Published: PublishedEvent;
  Unpublishing: UnpublishEvent;
  Unpublished: UnpublishEvent;
  /** A schedule ended by unpublishing a branch that had nothing published. */
  Unscheduled: BranchEvent;
  BecameVisible: BranchEvent;
  Expired: BranchEvent;
  /** Names a version, or else a workspace. */
  ScheduledPublishFailed: (BranchEvent | { workspace: Id }) & { code: ErrorCode; reason: string };

  Moving: MoveEvent;
  Moved: MoveEvent;
  Deleting: DeleteEvent;
  Deleted: DeleteEvent;
  Restoring: RestoreEvent;
  Restored: RestoreEvent;

  MoveStaged: StagingEvent & { to: Place };
  /** The destination was discarded; the change keeps its content. */
  MoveUndone: StagingEvent;
  /** With `unpublish`, the branch is only to be unpublished, and stays in the tree. */
  MarkedForDeletion: StagingEvent & { unpublish?: true };
  /** With `removed`, the item was new in the workspace and is gone. */
  Discarded: VersionEvent & { removed?: true };
  ConflictResolved: ResolutionEvent;
  StageChanged: VersionEvent & {
    status: Status;
    stage: string | null;
    review: ReviewProgress | null;
    approvedFor: Id[];
    /** The dates that the approver saw. */
    approvedDates?: PublishDates;
    /** Nobody approved: the version has changed, and goes back to its first stage. */
    restarted?: true;
    comment?: string;
  };
  /** The version was approved, and has changed so that it must be approved again. It follows the command's other events. */
  ApprovalVoided: VersionEvent;
  VersionDeleted: VersionEvent;

  /** Holds the settings that were set. With a `version`, they were set on its copy, and `edit` says how it differs. */
  PermissionsChanged: PermissionsEvent;
  Transitioned: { id: Id; workflow: Id; transition: string; from: string; to: string; comment?: string };
  ReviewAttached: { id: Id; review: Id | null };

  /** Whoever keeps a copy of earlier events or content should erase the same from it. */
  Erased: Erasure;
}

export type EventType = keyof EventData;

/** What a rule decides. */
export type DomainEvent<T extends EventType = EventType> = { [Type in T]: { type: Type; data: EventData[Type] } }[T];

export interface EventEnvelope {
  specversion: '1.0';
  id: string;
  source: string;
  /** The item's id, where there is one. */
  subject?: Id;
  time: Time;
  /** Starts at 1 and rises within a site. */
  position: number;
  /** Shared by the events of one command. */
  commit: string;
  actor: string;
}

/** A committed event, as a CloudEvent 1.0. */
export type CloudEvent<T extends EventType = EventType> = EventEnvelope & DomainEvent<T>;

/** The events that hooks get before they happen. */
export const HOOK_TYPES = [
  'Creating',
  'CreatingLanguageBranch',
  'Saving',
  'CheckingOut',
  'CheckingIn',
  'RequestingApproval',
  'Rejecting',
  'Scheduling',
  'Publishing',
  'Unpublishing',
  'Moving',
  'Deleting',
  'Restoring',
] as const satisfies EventType[];
export type HookType = (typeof HOOK_TYPES)[number];

/** The names in `EventData`, for use at run time. They are keys, so that the compiler notices one that is missing. */
const TYPES: Record<EventType, 0> = {
  SiteCreated: 0,
  SiteConfigured: 0,
  TypeDefined: 0,
  TypeDeleted: 0,
  ValuesUnshared: 0,
  WorkflowDefined: 0,
  ReviewDefined: 0,
  WorkspaceDefined: 0,
  WorkspaceDeleted: 0,
  WorkspaceScheduled: 0,
  WorkspacePublished: 0,
  PreviewLinkCreated: 0,
  PreviewLinkRevoked: 0,
  Creating: 0,
  Created: 0,
  CreatingLanguageBranch: 0,
  CreatedLanguageBranch: 0,
  Saving: 0,
  Saved: 0,
  CheckingOut: 0,
  CheckedOut: 0,
  CheckingIn: 0,
  CheckedIn: 0,
  RequestingApproval: 0,
  RequestedApproval: 0,
  Rejecting: 0,
  Rejected: 0,
  Scheduling: 0,
  Scheduled: 0,
  Publishing: 0,
  Published: 0,
  Unpublishing: 0,
  Unpublished: 0,
  Unscheduled: 0,
  BecameVisible: 0,
  Expired: 0,
  ScheduledPublishFailed: 0,
  Moving: 0,
  Moved: 0,
  Deleting: 0,
  Deleted: 0,
  Restoring: 0,
  Restored: 0,
  MoveStaged: 0,
  MoveUndone: 0,
  MarkedForDeletion: 0,
  Discarded: 0,
  ConflictResolved: 0,
  StageChanged: 0,
  ApprovalVoided: 0,
  VersionDeleted: 0,
  PermissionsChanged: 0,
  Transitioned: 0,
  ReviewAttached: 0,
  Erased: 0,
};

export const isEventType = (name: string): name is EventType => Object.hasOwn(TYPES, name);

export const EVENT_TYPES = Object.keys(TYPES).filter(isEventType);
