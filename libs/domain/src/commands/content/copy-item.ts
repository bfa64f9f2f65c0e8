import { GalleyError, type CopyItem, type CopyResult, type Id, type Placement } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { DraftsView, LiveView } from '../../model/live-view.js';
import { stored, storedItem, typeOf } from '../../model/lookups.js';
import { isPublished, type Item } from '../../model/records.js';
import { withReferencesTo } from '../../model/references.js';
import { parentsIn } from '../../model/walk.js';
import { statesOf } from '../../model/workflow-states.js';
import { WorkspaceView } from '../../model/workspace-view.js';
import { grantsForCopy } from '../../policies/access/copied-grants.js';
import { accessDenied } from '../../policies/access/guards.js';
import { opensToPublic, warnOfWiderAccess } from '../../policies/access/public-view.js';
import { rightsOn, type Rights } from '../../policies/access/rights.js';
import { newItemTarget } from '../../policies/saving/target.js';
import { readSources, type CopySource } from '../../policies/tree/copy-sources.js';
import { treeOf } from '../../policies/tree/placement.js';
import { openWorkspace } from '../../policies/workspaces/membership.js';
import { applyWrite } from '../../writes/write-version.js';

/** One copying, of a page with all that it takes along. */
interface Copying {
  workspace: Id | null;
  publish: boolean;
  /** The id of each copy, by that of its source. */
  ids: ReadonlyMap<Id, Id>;
  /** The actor's rights on an item without grants of its own, at the place of the first copy. */
  destination?: Rights;
}

async function createCopy(decision: Decision, source: CopySource, place: Placement, copying: Copying): Promise<Item> {
  const { site } = decision;
  const { workspace, publish, ids } = copying;
  const { id, type, master, permissions } = source.item;
  const command = { ...place, id: ids.get(id), type, language: master };
  const { item: blank, rights, judgedOn } = newItemTarget(decision, treeOf(site, workspace), command, workspace);
  const bare = { ...blank, permissions: { ...blank.permissions, inherit: permissions.inherit } };
  const grants = grantsForCopy(decision, bare, source.item, (copying.destination ??= rightsOn(decision, blank)));
  const kept = statesOf(site, source.item).filter(({ workflow }) => workflow.kind === 'subtractive');
  const origin = {
    copiedFrom: id,
    states: Object.fromEntries(kept.map(({ workflow, name }) => [workflow.workflow, name])),
  };

  for (const { language, content, contributors } of source.branches) {
    const { fields, dates } = content();
    const creates = language === master ? 'item' : 'branch';
    await applyWrite(decision, {
      item: creates === 'item' ? { ...bare, permissions: { ...bare.permissions, grants } } : storedItem(site, blank.id),
      creates,
      language,
      workspace,
      transition: { from: 'NotCreated', to: publish ? 'Published' : 'CheckedOut', newVersion: true },
      fields: withReferencesTo(typeOf(site, blank), fields, ids),
      dates,
      changesContent: true,
      demand: { required: publish ? ['create', 'publish'] : ['create'], rights, on: judgedOn },
      notes: { contributors },
      origin,
    });
  }
  return storedItem(site, blank.id);
}

/** Whether the copy shows the public what its source does not. In live, only someone who may publish the source can do that. */
function opensSource(decision: Decision, source: Item, copy: Item, { workspace, publish }: Copying): boolean {
  if ((!publish && workspace === null) || !isPublished(source)) return false;
  const parents = parentsIn(decision.site, treeOf(decision.site, workspace));
  if (!opensToPublic(decision, { item: source }, { item: copy, parents })) return false;
  if (!publish || rightsOn(decision, source).has('publish')) return true;
  throw accessDenied(['publish'], `on "${source.id}"`, ' The public cannot view it, and could view its copy.');
}

export async function copyItem(decision: Decision, command: CopyItem): Promise<CopyResult> {
  const { site } = decision;
  const { parent, after, first, publish = false } = command;
  const workspace = openWorkspace(decision, command.workspace)?.workspace ?? null;
  if (workspace !== null && publish)
    throw new GalleyError('InvalidAction', 'A copy in a workspace is published with the workspace: leave publish out.');
  const view =
    workspace !== null ? new WorkspaceView(site, workspace) : publish ? new LiveView(site) : new DraftsView(site);

  const sources = await readSources(decision, view, command);
  // Every copy has its id before the first is made, so that references among the sources can point at the copies.
  const ids = new Map(sources.map(({ item }) => [item.id, decision.newId()]));
  const copying: Copying = { workspace, publish, ids };
  let opened = 0;
  for (const source of sources) {
    const beside = parent === undefined && after === undefined;
    const place =
      source.item.id === command.id
        ? { parent: beside ? source.parent : parent, after, first }
        : { parent: source.parent && ids.get(source.parent) };
    if (opensSource(decision, source.item, await createCopy(decision, source, place, copying), copying)) opened++;
  }
  warnOfWiderAccess(
    decision,
    storedItem(site, command.id),
    opened,
    publish ? 'The copy of' : 'When it is released, the copy of',
  );
  return { id: stored(ids.get(command.id), 'the copy'), ids: Object.fromEntries(ids) };
}
