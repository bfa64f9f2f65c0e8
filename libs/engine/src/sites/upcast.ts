import { EVENT_FORMAT, GalleyError, type DomainEvent, type Id } from '#contracts';
import type { Commit, StoredEvent } from '#event-log';

/** The one step through which stored events are read. Format 1 is the present one, so it needs no conversion. */
export function upcast(site: Id, { format, events }: Commit): (StoredEvent & DomainEvent)[] {
  if (format > EVENT_FORMAT) {
    const detail = `The log of the site "${site}" holds events of format ${format}, and this Galley reads up to ${EVENT_FORMAT}. Upgrade Galley.`;
    throw new GalleyError('Unavailable', detail);
  }
  return events as (StoredEvent & DomainEvent)[];
}
