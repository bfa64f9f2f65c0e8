import type { DomainEvent, EventData, EventType } from '#contracts';
import type { SiteTables } from '../site-tables.js';
import type { Stamp } from '../tables/event-table.js';
import { access } from './access.js';
import { definitions } from './definitions.js';
import { erasures } from './erasures.js';
import { heldValues } from './held-values.js';
import { previewLinks } from './preview-links.js';
import type { LongWork, Projection } from './projection.js';
import { publications } from './publications.js';
import { versionTree } from './version-tree.js';
import { workspaces } from './workspaces.js';

export type Projectable = DomainEvent;

/** None of them imports another. Where several handle one type of event, each gets it, in this order. */
const PROJECTIONS: readonly Projection[] = [
  heldValues,
  definitions,
  versionTree,
  publications,
  workspaces,
  access,
  previewLinks,
  erasures,
];

const byType = new Map<EventType, Projection[]>();

function projectionsOf(type: EventType): Projection[] {
  let found = byType.get(type);
  if (!found) byType.set(type, (found = PROJECTIONS.filter((projection) => type in projection)));
  return found;
}

const isLongWork = (outcome: unknown): outcome is LongWork =>
  typeof outcome === 'object' && outcome !== null && Symbol.iterator in outcome;

/**
 * Applies one event to the tables. Many types, such as `Saving`, have no projection and change nothing. If this returns
 * work, the event is applied only once the caller has iterated over all of it.
 */
export function project<T extends EventType>(
  site: SiteTables,
  event: { type: T; data: EventData[T] },
  stamp: Stamp,
  first = 0,
): LongWork | undefined {
  const projections = projectionsOf(event.type);
  for (let index = first; index < projections.length; index++) {
    const work = projections[index]?.[event.type]?.(site, event.data, stamp);
    if (isLongWork(work)) return followedBy(work, () => project(site, event, stamp, index + 1));
  }
  return undefined;
}

function* followedBy(work: LongWork, rest: () => LongWork | undefined): LongWork {
  yield* work;
  yield* rest() ?? [];
}
