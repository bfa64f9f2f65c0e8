// Definitions as they are stored and answered, with every default filled in.
import type { Grant } from './commands/access.js';
import type { DefineReview } from './commands/reviews.js';
import type { CreateSite, DefineType } from './commands/sites.js';
import type { DefineWorkflow } from './commands/workflows.js';
import type { DefineWorkspace } from './commands/workspaces.js';
import type { Id } from './values.js';

export type SiteSettings = Required<CreateSite>;
export type TypeDefinition = Required<DefineType>;
export type WorkspaceDefinition = Required<DefineWorkspace>;
export type WorkflowDefinition = Required<DefineWorkflow>;
export type ReviewDefinition = Required<DefineReview>;

/** A page's own access settings. A record has only an owner. */
export interface Permissions {
  owner: string | null;
  group: string | null;
  inherit: boolean;
  grants: Grant[];
}

export interface InheritedGrant extends Grant {
  /** The page that gives it. */
  from: Id;
}

/** A page's own settings, with what reaches it from the pages above. Each version of a page records one. */
export interface PermissionCopy extends Permissions {
  inherited: InheritedGrant[];
  /** The owners of pages above, who are Owner here too. */
  inheritedOwners: { owner: string; from: Id }[];
}

/** What was changed on a version's copy, and so follows the page when that version is published. */
export interface PermissionEdit {
  owner?: string | null;
  group?: string | null;
  inherit?: boolean;
  added: Grant[];
  removed: Grant[];
}

/** Where a version waits in review. */
export interface ReviewProgress {
  review: Id;
  stage: string;
  /** The reviews that follow: a move between two reviewed subtrees passes both. */
  further: Id[];
  requestedBy: string;
}
