import { EVENT_TYPES, type CloudEvent, type EventType, type Id } from '#contracts';

/** A committed event as it appears on the `EventBus`. */
export type GalleyEvent<T extends EventType = EventType> = CloudEvent<T> & { site: Id };

type EventClasses = { readonly [T in EventType]: new (site: Id, event: CloudEvent<T>) => GalleyEvent<T> };

function classOf(type: EventType) {
  class Committed {
    constructor(
      readonly site: Id,
      event: CloudEvent,
    ) {
      Object.assign(this, event);
    }
  }
  return Object.defineProperty(Committed, 'name', { value: type });
}

/**
 * A class for each type of event, as `@EventsHandler` and `ofType` want: `@EventsHandler(GalleyEvents.Published)`, or
 * `@EventsHandler(...Object.values(GalleyEvents))` for all.
 */
export const GalleyEvents =
  // The compiler cannot follow a map over the keys, nor the fields that `Object.assign` gives an instance.
  Object.fromEntries(EVENT_TYPES.map((type) => [type, classOf(type)])) as EventClasses;

export const asGalleyEvent = <T extends EventType>(site: Id, event: CloudEvent<T> & { type: T }): GalleyEvent<T> =>
  new GalleyEvents[event.type](site, event);
