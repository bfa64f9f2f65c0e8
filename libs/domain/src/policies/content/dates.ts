import { invalid, type Id, type SaveContent, type Time, type Transition } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { typeOf } from '../../model/lookups.js';
import { isPublished, type Dates, type Item, type Version } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';

/**
 * A version keeps its parent's dates until a save clears them. A save that takes a version off its schedule drops the start,
 * so that Publish means now. A workspace that starts from a scheduled version takes it off nothing, and keeps the start.
 */
export function datesAfter(
  loaded: Version | undefined,
  command: SaveContent,
  { from, to }: Transition,
  workspace: Id | null,
): Dates {
  const leavesSchedule = from === 'DelayedPublish' && to !== 'DelayedPublish' && workspace === null;
  const { startPublish = leavesSchedule ? null : loaded?.startPublish, stopPublish = loaded?.stopPublish } = command;
  if (to === 'DelayedPublish' && !startPublish) throw invalid('startPublish', 'is needed to schedule a version');
  if (startPublish && stopPublish && stopPublish <= startPublish) {
    if (command.stopPublish) throw invalid('stopPublish', `must be later than startPublish, which is ${startPublish}`);
    if (command.startPublish)
      throw invalid(
        'startPublish',
        `must be before the version's stopPublish, ${stopPublish}. Give that a later time, or null`,
      );
  }
  return { startPublish: startPublish ?? undefined, stopPublish: stopPublish ?? undefined };
}

export function warnIfDue(decision: Decision, time: Time | null | undefined): void {
  if (time && time <= decision.now) decision.warn('AlreadyDue', `${time} has passed, so this is published at once.`);
}

export function warnOfDates(decision: Decision, id: Id, { startPublish, stopPublish }: Dates): void {
  if (stopPublish && stopPublish <= decision.now) {
    decision.warn(
      'AlreadyExpired',
      `"${id}" is published but hidden: its stopPublish was ${stopPublish}. Save it with stopPublish: null.`,
    );
  } else if (startPublish && startPublish > decision.now) {
    decision.warn(
      'OfflineUntilStart',
      `"${id}" is published but hidden until ${startPublish}. To keep what is live until then, use Schedule.`,
    );
  }
}

/** Whether the page has published records that show while it is simply unpublished, and not while it is scheduled. */
export function holdsRecordsBack(site: SiteState, page: Item): boolean {
  for (const child of page.kind === 'page' ? site.items.liveChildren(page.id) : [])
    if (child.kind === 'record' && isPublished(child) && !typeOf(site, child).followsPage) return true;
  return false;
}

/** A page that waits for its first publication keeps its records out of live until then. */
export function warnOfHiddenRecords(decision: Decision, page: Item): void {
  if (!isPublished(page) && holdsRecordsBack(decision.site, page))
    decision.warn('RecordsHidden', `The published records on "${page.id}" are hidden until the page is published.`);
}
