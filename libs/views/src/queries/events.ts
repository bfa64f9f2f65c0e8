import { isEventType, type CloudEvent, type EventPage, type GetHistory, type Page, type ReadEvents } from '#contracts';
import { mayEnter, mayName, requirePermission, siteRights, type SiteState } from '#domain';
import { atOnce, type Steps } from '../steps.js';
import { cursorOf, pageOf } from './paging.js';
import { requireKnown, type Reading } from './reading.js';

/** `Creating`, `Saving` and the event before the first status. */
const EVENTS_BEFORE_CREATED = 3;

const positionOf = ({ position }: CloudEvent) => [position];

export function readEvents(reading: Reading, query: ReadEvents, mostWeight?: number): EventPage {
  requirePermission(siteRights(reading), 'subscribe');
  const { journal } = reading.site;
  const { after = 0, types, newestFirst } = query;
  const events = newestFirst
    ? journal.eventsBack(...cursorOf(query, Number.MAX_SAFE_INTEGER), after, types)
    : journal.events(...cursorOf(query, after), types);
  // No event is hidden from a subscriber, so one page is all that this reads.
  const page = atOnce(pageOf(query, events, positionOf, (event) => event, mostWeight));
  const unknown = types?.filter((type) => !isEventType(type)) ?? [];
  const warnings = unknown
    .slice(0, 100)
    .map((type) => ({ code: 'UnknownEventType', detail: `There is no type of event "${type.slice(0, 130)}".` }));
  return warnings.length ? { ...page, warnings } : page;
}

/** The workspace that an event stays within. One that changes live belongs to everyone who reads the item. */
function confinedTo({ data }: CloudEvent): string | undefined {
  if (!('workspace' in data) || 'release' in data || ('transition' in data && data.transition.to === 'Published'))
    return undefined;
  return data.workspace ?? undefined;
}

/** Deleting a version takes its content out of the item's history. The feed, which shows the whole log, still has it. */
function withoutDeletedContent(site: SiteState, event: CloudEvent): CloudEvent {
  const { type, data } = event;
  if (type !== 'Saved' && type !== 'ConflictResolved' && type !== 'ValuesUnshared') return event;
  if (site.versions.get(data.id, data.version)) return event;
  return Object.assign({}, event, { data: { ...data, fields: {}, ...(data.base && { base: {} }) } });
}

/** Deleting or restoring a page lists all that went along with it, and the reader may not be allowed to view some of that. */
function withoutHiddenIds(reading: Reading, event: CloudEvent): CloudEvent {
  const { data } = event;
  if (!('ids' in data) || !data.ids) return event;
  return Object.assign({}, event, { data: { ...data, ids: data.ids.filter((id) => mayName(reading, id)) } });
}

export function getHistory(reading: Reading, query: GetHistory): Steps<Page<CloudEvent>> {
  const { site } = reading;
  const { item, rights } = requireKnown(reading, query.id);
  requirePermission(rights, 'read', item);
  // A discarded item may have had this id before, so the history starts with the save that created this one.
  const start = item.createdAt - EVENTS_BEFORE_CREATED;
  const [after] = cursorOf(query, 0);
  return pageOf(query, site.journal.eventsOf(item.id, Math.max(after, start - 1)), positionOf, (event) => {
    const workspace = confinedTo(event);
    if (workspace !== undefined && !mayEnter(reading, workspace, event.position)) return false;
    return withoutHiddenIds(reading, withoutDeletedContent(site, event));
  });
}
