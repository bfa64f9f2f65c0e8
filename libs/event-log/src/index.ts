export * from './embedded/embedded-log.js';
export * from './event-log.js';
export * from './flush.js';
export * from './open-log.js';
export * from './spare-thread.js';
export * from './sqlite-thread.js';
export * from './transfer/export-site.js';
export { TransferRefused } from './transfer/export-format.js';
export * from './transfer/import-site.js';
