import type { EventType } from '#client';

/** The compiler checks that no type is missing. */
const GROUP_OF: Record<EventType, string> = {
  Published: 'Live',
  Unpublished: 'Live',
  Moved: 'Live',
  Deleted: 'Live',
  Restored: 'Live',
  BecameVisible: 'Live',
  Expired: 'Live',
  Created: 'Versions',
  CreatedLanguageBranch: 'Versions',
  Saved: 'Versions',
  CheckedOut: 'Versions',
  CheckedIn: 'Versions',
  Scheduled: 'Versions',
  Unscheduled: 'Versions',
  ScheduledPublishFailed: 'Versions',
  VersionDeleted: 'Versions',
  WorkspacePublished: 'Workspaces',
  WorkspaceScheduled: 'Workspaces',
  MoveStaged: 'Workspaces',
  MoveUndone: 'Workspaces',
  MarkedForDeletion: 'Workspaces',
  ConflictResolved: 'Workspaces',
  Discarded: 'Workspaces',
  RequestedApproval: 'Reviews and access',
  StageChanged: 'Reviews and access',
  Rejected: 'Reviews and access',
  ReviewAttached: 'Reviews and access',
  PermissionsChanged: 'Reviews and access',
  Transitioned: 'Reviews and access',
  SiteCreated: 'Definitions',
  SiteConfigured: 'Definitions',
  TypeDefined: 'Definitions',
  WorkflowDefined: 'Definitions',
  ReviewDefined: 'Definitions',
  WorkspaceDefined: 'Definitions',
  WorkspaceDeleted: 'Definitions',
  Creating: 'Before a change',
  CreatingLanguageBranch: 'Before a change',
  Saving: 'Before a change',
  CheckingOut: 'Before a change',
  CheckingIn: 'Before a change',
  RequestingApproval: 'Before a change',
  Rejecting: 'Before a change',
  Scheduling: 'Before a change',
  Publishing: 'Before a change',
  Unpublishing: 'Before a change',
  Moving: 'Before a change',
  Deleting: 'Before a change',
  Restoring: 'Before a change',
};

const typesIn = (group: string) => Object.entries(GROUP_OF).flatMap(([type, its]) => (its === group ? [type] : []));

export const EVENT_GROUPS = [...new Set(Object.values(GROUP_OF))].map((group) => ({ group, items: typesIn(group) }));

export const toneOf = (type: EventType) =>
  ({ Live: 'green', Workspaces: 'violet', 'Reviews and access': 'amber', Versions: 'blue' })[GROUP_OF[type]] ?? 'grey';
