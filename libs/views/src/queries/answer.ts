import type { QueryAnswer, QueryName, QueryParams } from '#contracts';
import { settingsOf } from '#domain';
import { checkAccess, getPermissions, getWorkflows } from './access.js';
import { getHistory, readEvents } from './events.js';
import { getItem, getTree, listItems } from './items.js';
import { listOutline } from './outline.js';
import type { Reading } from './reading.js';
import { getSite, listPending, listTrash } from './site.js';
import { diffVersions, getVersion, listVersions } from './versions.js';
import { listChanges, listReleases, listWorkspaces } from './workspaces.js';

const READERS: { [N in QueryName]: (reading: Reading, params: QueryParams<N>) => QueryAnswer<N> } = {
  GetItem: getItem,
  ListItems: listItems,
  GetTree: getTree,
  ListOutline: listOutline,
  ListVersions: listVersions,
  GetVersion: getVersion,
  DiffVersions: diffVersions,
  GetHistory: getHistory,
  CheckAccess: checkAccess,
  GetPermissions: getPermissions,
  GetWorkflows: getWorkflows,
  ListChanges: listChanges,
  GetSite: getSite,
  ListWorkspaces: listWorkspaces,
  ListReleases: listReleases,
  ListPending: listPending,
  ListTrash: listTrash,
  ReadEvents: readEvents,
};

/** Runs to its end without waiting, so no commit can come between two of its reads. */
export function answer<N extends QueryName>(name: N, reading: Reading, params: QueryParams<N>): QueryAnswer<N> {
  settingsOf(reading.site);
  return READERS[name](reading, params);
}
