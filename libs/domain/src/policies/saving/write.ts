import type { Action, Fields, HookType, Id, SavedEvent, Transition } from '#contracts';
import type { Content } from '../../model/going-live.js';
import type { Dates, Item, Version } from '../../model/records.js';
import type { Demand } from '../access/gate.js';
import { STATUS_EVENTS } from '../content/status-table.js';
import type { Target } from './target.js';

/**
 * One version about to be written. Saves, copies, snapshots, rollbacks, reverts, approvals, schedules and releases all
 * come down to this, so none can go round the hooks, rights and reviews that another meets.
 */
export interface Write extends Omit<Target, 'rights' | 'judgedOn'> {
  transition: Transition;
  /** The branch's own fields, as they will be stored. */
  fields: Fields;
  dates: Dates;
  /** The version's own dates, where `dates` has taken some from live. An approval is judged on these. */
  ownDates?: Dates;
  /** By the actor's doing: what a merge brings in does not count. */
  changesContent: boolean;
  demand: Demand;
  action?: Action;
  release?: Id | null;
  /** Goes into `Saved` as it is. */
  notes?: Pick<
    SavedEvent,
    | 'comment'
    | 'label'
    | 'base'
    | 'baseDates'
    | 'strategy'
    | 'placeOnly'
    | 'change'
    | 'current'
    | 'original'
    | 'erased'
    | 'contributors'
  >;
  origin?: { copiedFrom: Id; states: Record<string, string> };
}

export const versionWritten = ({ item, loaded, transition }: Write): number =>
  transition.newVersion || !loaded ? item.lastVersion + 1 : loaded.version;

/** Publishes the loaded version itself. `live` is its content after merging, and with the unique values that live keeps. */
export function publishing(item: Item, loaded: Version, live: Content, demand: Demand): Write {
  const { language, workspace, status: from } = loaded;
  const transition = { from, to: 'Published', newVersion: false } as const;
  const { fields, dates } = live;
  return {
    item,
    language,
    workspace,
    loaded,
    transition,
    fields,
    dates,
    ownDates: loaded,
    changesContent: false,
    demand,
  };
}

export function eventsBefore({
  creates,
  transition,
}: Write): Exclude<HookType, 'Unpublishing' | 'Moving' | 'Deleting' | 'Restoring'>[] {
  const ofStatus = STATUS_EVENTS[transition.to][0];
  const saving: ReturnType<typeof eventsBefore> = ofStatus ? ['Saving', ofStatus] : ['Saving'];
  return creates ? [creates === 'item' ? 'Creating' : 'CreatingLanguageBranch', ...saving] : saving;
}
