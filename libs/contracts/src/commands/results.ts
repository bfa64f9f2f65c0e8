import type { Warning } from '../errors.js';
import type { Id, Language, Status, Transition } from '../values.js';

/** What every command answers, besides its own result. */
export interface Acknowledgement {
  /** Of the site's last event after the command. Pass it as `minPosition` to read it on another node. */
  position: number;
  warnings: Warning[];
}

export interface SaveResult {
  id: Id;
  language: Language;
  version: number;
  revision: number;
  status: Status;
  transition: Transition;
}

export interface BranchVersion {
  id: Id;
  language: Language;
  version: number;
}

export interface DiscardResult {
  count: number;
  discarded: BranchVersion[];
}

export interface DeleteResult {
  outcome: 'deleted' | 'marked' | 'discarded';
  /** With the outcome `discarded`: what went. */
  discarded?: BranchVersion[];
}

export interface CopyResult {
  id: Id;
  /** Each copy, by its source. */
  ids: Record<string, Id>;
}

export interface ReleaseResult {
  /** `null` if there was nothing to publish, and on a dry run. */
  release: Id | null;
  count: number;
}

export interface ApprovalResult {
  status: Status;
  /** Where the version now waits. */
  stage: string | null;
  approved: boolean;
}

export interface ImportResult {
  workflows: Id[];
  /** The chain that the files name for all other types. It is reported, not applied. */
  defaultChain?: string[];
}

export interface BatchResult {
  results: (Acknowledgement & Record<string, unknown>)[];
}

/** The result of a command that has none but its acknowledgement. */
export type NoResult = object;

/** Each command's own result. */
export interface CommandResults {
  CreateSite: NoResult;
  ConfigureSite: NoResult;
  DefineType: NoResult;
  SaveContent: SaveResult;
  UnpublishContent: NoResult;
  MoveItem: NoResult;
  CopyItem: CopyResult;
  DeleteItem: DeleteResult;
  RestoreItem: NoResult;
  CreateVersion: { version: number };
  CreateVersions: { count: number };
  RollBack: { version: number };
  DeleteVersion: NoResult;
  DefineWorkspace: NoResult;
  DeleteWorkspace: NoResult;
  PublishWorkspace: ReleaseResult;
  DiscardChanges: DiscardResult;
  ResolveConflict: NoResult;
  ScheduleWorkspace: NoResult;
  RevertRelease: { count: number };
  SetPermissions: NoResult;
  DefineWorkflow: NoResult;
  ImportWorkflows: ImportResult;
  TransitionItem: { workflow: Id; state: string };
  DefineReview: NoResult;
  AttachReview: NoResult;
  ApproveVersion: ApprovalResult;
  Batch: BatchResult;
}
