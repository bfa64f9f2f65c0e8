import type { Id, StagingEvent } from '#contracts';
import { placeOf, stored, storedItem, storedVersion, type Change, type Workspace } from '#domain/model';
import type { SiteTables } from '../site-tables.js';
import type { Stamp } from '../tables/event-table.js';
import {
  amendVersion,
  claimPlace,
  leaveReview,
  retireChange,
  storeVersion,
  UNSCHEDULED,
  withBranch,
} from './bookkeeping.js';
import { newVersion } from './new-version.js';
import type { Projection } from './projection.js';

const changeOf = (site: SiteTables, { workspace, id, language }: StagingEvent) =>
  site.workspaces.change(workspace, id, language);

/** A new place or mark voids the approval of the version that carries it. */
function stage(
  site: SiteTables,
  event: StagingEvent,
  stamp: Stamp,
  change: Partial<Change> & Pick<Change, 'kind'>,
): void {
  const version = changeOf(site, event) ? storedVersion(site, event.id, event.version) : newVersion(site, event, stamp);
  storeVersion(site, { ...version, approvedFor: undefined }, stamp, { change });
}

function schedule(site: SiteTables, name: Id, plan: Workspace['schedule'], { position }: Stamp): void {
  const workspace = stored(site.workspaces.get(name), `the workspace ${name}`);
  if (!plan && !workspace.schedule) return;
  site.workspaces.put({ ...workspace, schedule: plan });
  if (plan) site.timers.set({ kind: 'release', workspace: name, due: plan.at }, position);
  else site.timers.clear({ kind: 'release', workspace: name });
}

function removeItem(site: SiteTables, id: Id): void {
  for (const version of site.versions.newestFirst(id)) site.versions.remove(version);
  site.uniqueValues.remove(id);
  site.items.remove(storedItem(site, id));
}

export const workspaces: Projection = {
  WorkspaceDefined: (site, definition, { position }) =>
    site.workspaces.put({ since: position, ...site.workspaces.get(definition.workspace), ...definition }),
  WorkspaceDeleted: (site, { workspace }) => site.workspaces.remove(workspace),
  WorkspaceScheduled: (site, { workspace, at, opens }, stamp) =>
    schedule(
      site,
      workspace,
      at === null ? undefined : { at, by: stamp.actor, position: stamp.position, opens },
      stamp,
    ),

  WorkspacePublished(site, { comment = null, ...release }, stamp) {
    const { position, time, actor } = stamp;
    site.journal.addRelease({ ...release, position, time, actor, comment });
    schedule(site, release.workspace, undefined, stamp);
  },

  ScheduledPublishFailed(site, failure, stamp) {
    if ('workspace' in failure) schedule(site, failure.workspace, undefined, stamp);
    else amendVersion(site, failure, stamp, UNSCHEDULED);
  },

  MoveStaged(site, event, stamp) {
    const { id, to } = event;
    const before = changeOf(site, event);
    stage(site, event, stamp, {
      kind: before?.kind === 'new' && before.place ? 'new' : 'moved',
      place: to,
      placeOnly: before ? before.placeOnly : true,
    });
    if (storedItem(site, id).newIn !== undefined) site.items.update(id, () => placeOf(to));
    claimPlace(site, id, to);
  },

  MoveUndone: (site, event, stamp) => stage(site, event, stamp, { kind: 'modified', place: undefined }),

  MarkedForDeletion(site, event, stamp) {
    stage(site, event, stamp, { kind: 'deleted', place: undefined, placeOnly: undefined, unpublish: event.unpublish });
  },

  Discarded(site, { id, language, version, workspace, removed }, stamp) {
    if (workspace !== null) {
      retireChange(site, site.workspaces.change(workspace, id, language));
      if (removed) removeItem(site, id);
      return;
    }
    leaveReview(site, id, version);
    site.items.update(id, (item) => ({
      branches: withBranch(item, language, stamp, ({ inReview }) => ({
        draft: undefined,
        inReview: inReview === version ? undefined : inReview,
      })),
    }));
  },
};
