export * from './embedded-log.js';
export * from './event-log.js';
export * from './open-log.js';
