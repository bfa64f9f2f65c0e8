// What queries and the engine share with the commands. A handler imports its command as `#domain/commands/…`.
export * from './model/index.js';
export { explainAccess } from './policies/access/explain.js';
export { BUILT_IN_PERMISSIONS, ITEM_PERMISSIONS, siteGrants } from './policies/access/grants.js';
export { requirePermission, requireSuperuser, requireVisible, type Seen } from './policies/access/guards.js';
export { copyOfLive } from './policies/access/permission-copies.js';
export { areJudgedAlike } from './policies/access/levels.js';
export { principalsOf } from './policies/access/principals.js';
export { rightsOn, siteRights } from './policies/access/rights.js';
export { actionsOn } from './policies/offers/item-actions.js';
export { lackingApproval, reviewedPage } from './policies/reviews/coverage.js';
export { mayName, requireWorkable } from './policies/visibility/items.js';
export { mayReadAnything, mayUseSite, refusalFor, requireUseOfSite } from './policies/visibility/site-use.js';
export { maySeeVersion, requireVersion } from './policies/visibility/versions.js';
export { exitsOf, passesGuard } from './policies/workflows/exits.js';
export { mayEnter, requireWorkspace } from './policies/workspaces/membership.js';
export { fireTimer } from './writes/fire-timer.js';

export { dryRun, withOutcomeJudged } from './policies/outcome/judge-outcome.js';

export { problemOfVersion, problemOfWorkspace } from './policies/schedules/schedule-problem.js';
export { recordVoidedApprovals } from './writes/void-approvals.js';

export { requireChange } from './policies/workspaces/selection.js';
