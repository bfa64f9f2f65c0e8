import type { Commit, StoredEvent } from '../event-log.js';

/** The commit's JSON, up to where its first event begins. The events follow, and then `]}`. */
export const openingOf = (commit: Commit): string =>
  `${JSON.stringify(Object.assign({}, commit, { events: undefined })).slice(0, -1)},"events":[`;

export function jsonOfEvent(event: StoredEvent): string {
  const { id, type, subject, dataJson } = event;
  if (dataJson === undefined) return JSON.stringify(event);
  const about = subject === undefined ? '' : `,"subject":${JSON.stringify(subject)}`;
  return `{"id":${JSON.stringify(id)},"type":${JSON.stringify(type)}${about},"data":${dataJson}}`;
}

export function jsonOfCommit(commit: Commit): string {
  const { events } = commit;
  if (events[0]?.dataJson === undefined) return JSON.stringify(commit);
  // `join` would copy the events' texts once more than `+` does.
  return `${events.reduce((json, event, index) => json + (index ? ',' : '') + jsonOfEvent(event), openingOf(commit))}]}`;
}
