import type { Grant } from './commands/access.js';
import type {
  PermissionCopy,
  ReviewDefinition,
  SiteSettings,
  TypeDefinition,
  WorkflowDefinition,
  WorkspaceDefinition,
} from './definitions.js';
import type { CloudEvent } from './events.js';
import type { ChangeKind, Fields, Id, ItemKind, Language, Status, Time } from './values.js';

export interface Page<T> {
  items: T[];
  /** The `cursor` for the next page; `null` on the last. */
  next: string | null;
}

export interface ItemAnswer {
  id: Id;
  type: Id;
  kind: ItemKind;
  parent: Id | null;
  /** Of the branch shown, which a fallback may have chosen. */
  language: Language;
  version: number;
  status: Status;
  fields: Fields;
}

export interface TreeNode extends ItemAnswer {
  children: TreeNode[];
}

export interface OutlineEntry extends Omit<ItemAnswer, 'fields'> {
  /** The start of its field `title`, else of `name`; `null` if it has neither. */
  title: string | null;
  /** `false` if the view has a place for it but no content. The rest then describes its master's current version. */
  shown: boolean;
  /** Whether the outline lists anything below it. */
  hasChildren: boolean;
  /** How a workspace, or the drafts, differ from live here. */
  change: ChangeKind | null;
}

export interface VersionSummary {
  version: number;
  parentVersion: number | null;
  language: Language;
  status: Status;
  workspace: Id | null;
  /** Whether a save that names no version loads this one: in its workspace, if it has one. */
  current: boolean;
  label: string | null;
  /** Who last wrote its content. */
  author: string;
  savedAt: Time;
  comment: string | null;
}

export interface VersionAnswer extends VersionSummary {
  id: Id;
  type: Id;
  revision: number;
  fields: Fields;
  /** As a workspace's change: 0 modified, -1 new, 2 deleted, 4 moved. Any other version has 0. */
  versionState: number;
  stage: string | null;
  approved: boolean;
  startPublish: Time | null;
  stopPublish: Time | null;
  /** The unique fields that keep their live value when this version is published. */
  liveOnlyFields: string[];
  /** `null` for a record. */
  permissions: PermissionCopy | null;
}

export interface WordChange {
  op: 'same' | 'added' | 'removed';
  text: string;
}

export interface FieldDiff {
  from: unknown;
  to: unknown;
  /** For text. */
  words?: WordChange[];
  /** The texts were too long and unlike to compare word by word, so all between their common ends is one change. */
  coarse?: true;
}

export interface AccessReason {
  kind: 'superuser' | 'grant' | 'role' | 'state' | 'inherit' | 'implied' | 'copy' | 'none';
  /** In words that say what to change. */
  detail: string;
  /** The item whose setting this is; `null` for the site. */
  item?: Id | null;
  workflow?: Id;
  state?: string;
}

export interface PermissionsAnswer extends PermissionCopy {
  /** The page that these belong to: for a record, its parent. */
  page: Id;
  /** The site's grants, unless a page cuts them off. */
  site: Grant[];
  /** The review that covers the page. */
  review: Id | null;
}

export interface WorkflowStatus {
  workflow: Id;
  state: string;
  /** Those that the caller may fire. */
  transitions: string[];
  /** Oldest first. Empty for a caller without `read`. */
  history: { transition: string; from: string; to: string; actor: string; time: Time; comment: string | null }[];
}

export interface Conflict {
  kind: 'fields' | 'deleted' | 'cycle';
  fields: string[];
}

export interface ChangeAnswer {
  id: Id;
  type: Id;
  language: Language;
  version: number;
  change: ChangeKind;
  versionState: number;
  /** What holds the item's place in the live tree: state 1 for a new item, 3 for a move. */
  placeholder: { versionState: number; parent: Id | null; movedId: Id | null } | null;
  status: Status;
  stage: string | null;
  approved: boolean;
  conflict: Conflict | null;
}

export interface SiteAnswer extends Omit<SiteSettings, 'grants'> {
  id: Id;
  types: TypeDefinition[];
  /** The caller's site-wide permissions. */
  permissions: string[];
  /** For administrators only, as are `workflows` and `reviews`. */
  grants?: Grant[];
  workflows?: WorkflowDefinition[];
  reviews?: ReviewDefinition[];
}

export interface WorkspaceAnswer extends WorkspaceDefinition {
  scheduledAt: Time | null;
}

export interface ReleaseAnswer {
  release: Id;
  workspace: Id;
  count: number;
  actor: string;
  time: Time;
  /** Of its last event. Read `at` it for live just after the release. */
  position: number;
  comment: string | null;
}

export interface PendingVersion {
  kind: 'version';
  id: Id;
  language: Language;
  version: number;
  workspace: Id | null;
  status: Status;
  stage: string | null;
  startPublish: Time | null;
}

export interface PendingWorkspace {
  kind: 'workspace';
  workspace: Id;
  at: Time;
}

export interface TrashAnswer {
  id: Id;
  type: Id;
  kind: ItemKind;
  parent: Id | null;
  /** Of the master branch's current version. */
  fields: Fields;
  deletedAt: Time;
  deletedBy: string;
}

/** Each query's answer. */
export interface QueryAnswers {
  GetItem: ItemAnswer;
  ListItems: Page<ItemAnswer>;
  GetTree: { items: TreeNode[] };
  ListOutline: Page<OutlineEntry>;
  ListVersions: Page<VersionSummary>;
  GetVersion: VersionAnswer;
  DiffVersions: { fields: Record<string, FieldDiff> };
  GetHistory: Page<CloudEvent>;
  CheckAccess: { allowed: boolean; reasons: AccessReason[] };
  GetPermissions: PermissionsAnswer;
  GetWorkflows: Page<WorkflowStatus>;
  ListChanges: Page<ChangeAnswer>;
  GetSite: SiteAnswer;
  ListWorkspaces: Page<WorkspaceAnswer>;
  ListReleases: Page<ReleaseAnswer>;
  ListPending: Page<PendingVersion | PendingWorkspace>;
  ListTrash: Page<TrashAnswer>;
  ReadEvents: Page<CloudEvent>;
}
