export { compareViews } from './compare.js';
export { answer } from './queries/answer.js';
export { cursorOf, pageOf } from './queries/paging.js';
export { mayReadAnything, mayUseSite, type Reading } from './queries/reading.js';
export { requireUseOfSite } from './queries/site.js';
export type { SiteTables } from './site-tables.js';
export { readEvents } from './queries/events.js';
export { deleteViews, readCheckpoint, SiteViews, type Checkpoint } from './site-views.js';
export { codeOf, isDamage, isDiskFailure } from './sqlite-errors.js';
