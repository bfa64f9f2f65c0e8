import type { Commit, StoredEvent } from '../event-log.js';

/** The commit's JSON, up to where its first event begins. The events follow, and then `]}`. */
export function openingOf({ id, format, time, actor, position, receipt }: Commit): string {
  const rest = { id, time, actor, format, position, receipt } satisfies Record<
    Exclude<keyof Commit, 'events'>,
    unknown
  >;
  return `${JSON.stringify(rest).slice(0, -1)},"events":[`;
}

export function jsonOfEvent(event: StoredEvent): string {
  const { id, type, subject, dataJson } = event;
  if (dataJson === undefined) return JSON.stringify(event);
  const about = subject === undefined ? '' : `,"subject":${JSON.stringify(subject)}`;
  return `{"id":${JSON.stringify(id)},"type":${JSON.stringify(type)}${about},"data":${dataJson}}`;
}

/** `join` would copy the events' texts once more than `+` does. */
export const jsonOfCommit = (commit: Commit): string =>
  commit.events.reduce((json, event, index) => json + (index ? ',' : '') + jsonOfEvent(event), openingOf(commit)) +
  ']}';
