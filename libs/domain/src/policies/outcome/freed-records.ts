import type { DomainEvent, Id } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { storedItem } from '../../model/lookups.js';
import { isInTree, isPublished } from '../../model/records.js';
import { holdsRecordsBack } from '../content/dates.js';
import type { LiveChange } from './live-change.js';

/** Unpublishing ends schedules too, and has a warning of its own. */
const mayEndSchedule = ({ type, data }: DomainEvent) =>
  type === 'VersionDeleted' ||
  type === 'Unscheduled' ||
  (type === 'Saved' && data.transition.from === 'DelayedPublish');

async function warnOfFreedRecords(decision: Decision, { events, start }: LiveChange): Promise<void> {
  const { site } = decision;
  const ids = new Set<Id>();
  for (const event of events) if (mayEndSchedule(event) && 'id' in event.data) ids.add(event.data.id);
  for (const id of ids) {
    await decision.pause();
    if (!site.past.isScheduledAt(id, start) || site.past.isScheduledAt(id, site.position)) continue;
    const page = storedItem(site, id);
    if (!isInTree(page) || isPublished(page) || !holdsRecordsBack(site, page)) continue;
    const detail = `"${id}" no longer waits for its first publication, so the published records on it are live now. To hide them again, schedule it, or unpublish it with recursive: true.`;
    decision.warn('StillLiveBelow', detail);
  }
}

/** Warns whoever calls off a page's first publication, if that puts the records on it live. */
export const checkFreedRecords = (decision: Decision, change: LiveChange): Promise<void> | undefined =>
  change.events.some(mayEndSchedule) ? warnOfFreedRecords(decision, change) : undefined;
