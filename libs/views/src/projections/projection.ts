import type { EventData, EventType } from '#contracts';
import type { SiteTables } from '../site-tables.js';
import type { Stamp } from '../tables/event-table.js';

/** What each type of event does to the tables. Events hold outcomes, so nothing here decides anything. */
export type Projection = { [T in EventType]?: (site: SiteTables, data: EventData[T], stamp: Stamp) => void };
