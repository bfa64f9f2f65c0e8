import type { Commit, StoredEvent } from '../event-log.js';
import { EventWithJson } from '../event-with-json.js';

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

/** Neither can stand inside a text, whose quotes JSON escapes. Both can stand among the keys of an event's data. */
const [BEFORE_DATA, BETWEEN_EVENTS] = [',"data":', '},{"id":"'];

function hasUsualKeys(event: StoredEvent): boolean {
  const keys = Object.keys(event);
  return keys[0] === 'id' && keys.at(-1) === 'data' && keys.length === (event.subject === undefined ? 3 : 4);
}

/** Where the data ends in the text between two keys `data`; -1 unless the next event's id follows it directly. */
function endOfData(piece: string, next: StoredEvent): number {
  const end = piece.lastIndexOf(BETWEEN_EVENTS);
  return piece.startsWith(next.id, end + BETWEEN_EVENTS.length) ? end : -1;
}

/**
 * Gives each event the JSON of its data, cut from the text that the events were parsed from. `json` must end where the
 * last event does. If anything else in it has a key `data`, such as a page with a field of that name, the events stay as
 * they are.
 */
export function withDataJson(events: StoredEvent[], json: string): StoredEvent[] {
  const pieces = json.split(BEFORE_DATA);
  if (pieces.length !== events.length + 1 || !events.every(hasUsualKeys)) return events;
  return events.map((event, index) => {
    const [piece = '', next] = [pieces[index + 1], events[index + 1]];
    const end = next ? endOfData(piece, next) : piece.length - '}'.length;
    return end < 0 ? event : new EventWithJson(event, piece.slice(0, end));
  });
}

/** The commit in a row's JSON, with or without line breaks. It throws if the text is no JSON. */
export function commitIn(json: string): Commit {
  const commit = JSON.parse(json) as Commit;
  if (Array.isArray(commit.events) && Object.keys(commit).at(-1) === 'events' && json.endsWith('}]}'))
    commit.events = withDataJson(commit.events, json.slice(0, -']}'.length));
  return commit;
}
