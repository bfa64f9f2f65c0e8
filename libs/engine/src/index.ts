export { notSignedIn } from './commands/command-handlers.js';
export { noSuchCommand } from './commands/rules.js';
export { DataFolder, StartupError } from './data-folder.js';
export { Feed, type FeedRequest } from './feed/feed.js';
export { GalleyModule } from './galley.module.js';
export { Hooks, type Hook, type HookEvent } from './hooks.js';
export {
  FireDueTimers,
  GalleyCommand,
  GalleyQuery,
  ListSites,
  type Addressed,
  type CommandRequest,
} from './messages.js';
export type { GalleyOptions, Logger } from './options.js';
export { buildViews } from './sites/build-views.js';
export { catchUp } from './sites/catch-up.js';
export { isDiskFailure } from './sites/failures.js';
export { Sites } from './sites/sites.js';
export { verifyViews, type Verdict } from './sites/verify-views.js';
