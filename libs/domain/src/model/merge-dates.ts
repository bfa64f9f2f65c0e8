import type { PublishDates, Time } from '#contracts';
import type { Sides } from './merging/sides.js';
import { datesOf, type Dates } from './records.js';

export const DATE_NAMES = ['startPublish', 'stopPublish'] as const;
export type DateName = (typeof DATE_NAMES)[number];

/** A date as it matters at that time. A start that has passed holds nothing back, and so counts as none. */
export function dateInForce(dates: Dates | undefined, name: DateName, now: Time): Time | undefined {
  const date = dates?.[name];
  return name === 'startPublish' && date !== undefined && date <= now ? undefined : date;
}

/** Whether `after` shows the content at any time at which `before` hid it: by an earlier start or a later stop. */
export function showsLonger(before: Dates | undefined, after: Dates, now: Time): boolean {
  const [start, stop] = [dateInForce(before, 'startPublish', now), before?.stopPublish];
  const startsEarlier = start !== undefined && (after.startPublish ?? '') < start;
  return startsEarlier || (stop !== undefined && (after.stopPublish === undefined || after.stopPublish > stop));
}

/** The dates that live has changed since `base`, to others than `mine` has. */
export const datesChangedInLive = ({ base, live, mine }: Sides<Dates | undefined>, now: Time): DateName[] =>
  DATE_NAMES.filter((name) => {
    const inLive = dateInForce(live, name, now);
    return inLive !== dateInForce(base, name, now) && inLive !== dateInForce(mine, name, now);
  });

/** Dates merge as fields do. In a conflict the date that shows less is given, so that a copy of a preview lifts no embargo. */
export function mergeDates(sides: Sides<Dates | undefined>, now: Time): { dates: Dates; conflicts: DateName[] } {
  const dates: PublishDates = datesOf(sides.mine ?? {});
  const conflicts: DateName[] = [];
  for (const name of datesChangedInLive(sides, now)) {
    const isConflict = dateInForce(sides.base, name, now) !== dateInForce(sides.mine, name, now);
    if (isConflict) conflicts.push(name);
    const live = sides.live?.[name];
    if (!isConflict || showsLonger({ [name]: live }, dates, now)) dates[name] = live;
  }
  return { dates, conflicts };
}
