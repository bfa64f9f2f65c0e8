import type { Erasable, FieldPatch, ReviewStep, SavedEvent, Status } from '#contracts';
import { datesOf, hasBeenLive, storedItem, storedVersion, type ContentRef, type Version } from '#domain/model';
import { versionWith } from '../changed-records.js';
import type { SiteTables } from '../site-tables.js';
import type { Stamp } from '../tables/event-table.js';
import { amendVersion, claimPlace, endSchedule, storeVersion, withBranch } from './bookkeeping.js';
import { edited } from './edited-values.js';
import { newVersion } from './new-version.js';
import type { Projection } from './projection.js';

type Edit = Erasable & { fields: FieldPatch; base?: FieldPatch };

const isEmpty = (patch: FieldPatch | undefined): patch is undefined => !patch || Object.keys(patch).length === 0;

/** Values that have been live are never replaced, since the past and other versions still refer to them. */
function editedContent(
  site: SiteTables,
  { id, content, status }: Version,
  { fields: patch, erased }: Edit,
): ContentRef {
  if (isEmpty(patch)) return content;
  const { contents } = site.versions;
  const [{ type }, fields] = [storedItem(site, id), edited(contents.withErased(content), patch, erased?.fields)];
  return hasBeenLive(status) ? contents.addEdit(type, fields, content) : contents.replace(content, type, fields);
}

function editedBase(site: SiteTables, { id, base }: Version, { base: patch, erased }: Edit): ContentRef | undefined {
  if (isEmpty(patch)) return base;
  return site.versions.contents.add(
    storedItem(site, id).type,
    edited(base === undefined ? {} : site.versions.contents.withErased(base), patch, erased?.base),
    base,
  );
}

const including = (people: readonly string[], person: string | undefined) =>
  person === undefined || people.includes(person) ? people : [...people, person];

const REVIEW_ACTIONS: Partial<Record<Status, ReviewStep['action']>> = {
  AwaitingApproval: 'RequestApproval',
  Rejected: 'Reject',
};

const withStep = (
  { reviewSteps = [], review }: Version,
  action: ReviewStep['action'],
  comment: string | undefined,
  { actor, time }: Stamp,
): ReviewStep[] => [...reviewSteps, { action, stage: review?.stage ?? null, actor, time, comment: comment ?? null }];

function savedVersion(site: SiteTables, saved: SavedEvent, stamp: Stamp): Version {
  const { transition, fields, review, authored, original } = saved;
  const version = transition.newVersion
    ? newVersion(site, saved, stamp, (before) => edited(before, fields, saved.erased?.fields))
    : storedVersion(site, saved.id, saved.version);
  const action = transition.from === transition.to ? undefined : REVIEW_ACTIONS[transition.to];
  const earlier = saved.contributors ?? version.contributors;
  return versionWith(version, {
    status: transition.to,
    content: transition.newVersion ? version.content : editedContent(site, version, saved),
    base: editedBase(site, version, saved),
    baseDates: saved.baseDates ?? version.baseDates,
    strategy: saved.strategy,
    label: saved.label ?? version.label,
    author: original?.author ?? (authored ? stamp.actor : version.author),
    imported: original ? true : authored ? undefined : version.imported,
    savedAt: original?.time ?? stamp.time,
    comment: saved.comment ?? version.comment,
    startPublish: saved.startPublish,
    stopPublish: saved.stopPublish,
    contributors: including(including(earlier, authored ? stamp.actor : undefined), review?.requestedBy),
    review,
    reviewSteps: action ? withStep(version, action, saved.comment, stamp) : version.reviewSteps,
    approvedFor: saved.approvedFor,
    approvedDates: saved.approvedDates,
  });
}

export const versionTree: Projection = {
  Created(
    site,
    { id, type, kind, language, parent, order, permissions, workspace, states = {}, original },
    { position, time },
  ) {
    const entered = Object.entries(states).map(
      ([workflow, state]) => [workflow, { state, enteredAt: position }] as const,
    );
    site.items.insert({
      id,
      type,
      kind,
      master: language,
      parent,
      order,
      createdAt: position,
      createdTime: original?.time ?? time,
      lastVersion: 0,
      newIn: workspace ?? undefined,
      branches: [],
      permissions,
      states: entered.length ? Object.fromEntries(entered) : undefined,
    });
    site.items.reserve({ parent, order });
    if (workspace === null) site.past.enterPlace(id, { parent, order }, position);
  },

  Saved(site, saved, stamp) {
    const { id, language, workspace, placeOnly } = saved;
    const kind =
      saved.change?.kind ?? (workspace === null ? undefined : site.workspaces.change(workspace, id, language)?.kind);
    storeVersion(site, savedVersion(site, saved, stamp), stamp, {
      current: saved.current,
      change: kind && Object.assign({}, saved.change, { kind, placeOnly }),
    });
    if (saved.change?.place && saved.transition.from !== 'NotCreated') claimPlace(site, id, saved.change.place);
  },

  ConflictResolved(site, resolved, stamp) {
    const version = storedVersion(site, resolved.id, resolved.version);
    const ifEdited = isEmpty(resolved.fields)
      ? {}
      : { approvedFor: undefined, contributors: including(version.contributors, stamp.actor) };
    amendVersion(site, resolved, stamp, {
      content: editedContent(site, version, resolved),
      base: editedBase(site, version, resolved),
      ...ifEdited,
      ...(resolved.dates && { ...datesOf(resolved.dates), baseDates: resolved.baseDates }),
      ...(resolved.authored && { author: stamp.actor, imported: undefined }),
      ...(resolved.republish && { republishedAt: stamp.position }),
    });
  },

  /** The published values are replaced too. The past is not changed by that: it shows the master's value until now. */
  ValuesUnshared(site, unshared) {
    const { id, version: number, fields, erased } = unshared;
    const { contents } = site.versions;
    const version = storedVersion(site, id, number);
    contents.replace(
      version.content,
      storedItem(site, id).type,
      edited(contents.withErased(version.content), fields, erased?.fields),
    );
    site.versions.put({ ...version, base: editedBase(site, version, unshared) });
    site.items.stale.add(id);
  },

  StageChanged(site, changed, stamp) {
    const { status, review, approvedFor, approvedDates, restarted, comment } = changed;
    const version = storedVersion(site, changed.id, changed.version);
    const reviewSteps = restarted ? version.reviewSteps : withStep(version, 'Approve', comment, stamp);
    const isLaterStage = version.approvedAt !== undefined && version.reviewSteps?.at(-1)?.action === 'Approve';
    amendVersion(site, changed, stamp, {
      status,
      review: review ?? undefined,
      reviewSteps,
      approvedFor,
      approvedDates,
      approvedAt: restarted ? undefined : isLaterStage ? version.approvedAt : stamp.position,
    });
  },

  ApprovalVoided(site, { id, version }) {
    site.versions.put({ ...storedVersion(site, id, version), approvedFor: undefined });
  },

  VersionDeleted(site, { id, language, version: number, workspace }, stamp) {
    const deleted = storedVersion(site, id, number);
    const { parentVersion } = deleted;
    for (const version of site.versions.newestFirst(id)) {
      if (version.version <= number) break;
      if (version.parentVersion === number) site.versions.put({ ...version, parentVersion });
    }
    site.versions.remove(deleted);
    endSchedule(site, deleted, stamp.position);
    if (workspace !== null || !storedItem(site, id).branches.some((branch) => branch.language === language)) return;
    site.items.update(id, (item) => ({
      branches: withBranch(item, language, stamp, ({ draft }) => ({ draft: draft === number ? undefined : draft })),
    }));
  },
};
