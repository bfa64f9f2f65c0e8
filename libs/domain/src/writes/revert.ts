import { GalleyError, type Fields, type Id, type Language, type Place } from '#contracts';
import type { Decision } from '../model/decision.js';
import { erasedIn } from '../model/erased-fields.js';
import { patchBetween, valuesOf, withValuesOf } from '../model/fields.js';
import { currentVersionIn, storedItem, typeOf } from '../model/lookups.js';
import { branchOf, datesOf, isInTree, type Dates, type Item, type Publication } from '../model/records.js';
import type { SiteState } from '../model/site-state.js';
import { liveFields } from '../model/swap.js';
import { subtreeIn } from '../model/walk.js';
import { WorkspaceTree } from '../model/workspace-tree.js';
import type { Demand } from '../policies/access/gate.js';
import {
  accessDenied,
  requirePermission,
  requireRead,
  requireTypeEditor,
  type Seen,
} from '../policies/access/guards.js';
import { rightsOn } from '../policies/access/rights.js';
import { contentToBringBack } from '../policies/content/erased-values.js';
import { openedByRelease } from '../policies/releases/opened-pages.js';
import { inverseOf, type BranchInverse, type Inverse } from '../policies/releases/release-inverse.js';
import type { Write } from '../policies/saving/write.js';
import { requireDeletable } from '../policies/tree/deletable.js';
import { requireShown, stagingOf } from '../policies/workspaces/staging.js';
import { moveTo } from './move.js';
import { applyWrite } from './write-version.js';

const conflict = (detail: string) => new GalleyError('Conflict', detail);

/** A revert merges against what the release put live. A field that was erased from the older version takes no part. */
function baseOfRevert(
  site: SiteState,
  item: Item,
  live: Fields,
  before: Publication,
  after: Publication | undefined,
): Write['notes'] {
  const leftAlone = erasedIn(site, item, before.content);
  const base = patchBetween(live, withValuesOf(after ? site.versions.content(after.content) : {}, live, leftAlone));
  const erased = erasedIn(site, item, after?.content).filter((name) => !leftAlone.includes(name));
  return erased.length ? { base: { ...base, ...valuesOf({}, erased) }, erased: { base: erased } } : { base };
}

/** Stages the inverse of one release, each part checked as the save, move, deletion or restore that it is. */
class Revert {
  constructor(
    private readonly decision: Decision,
    private readonly workspace: Id,
    private readonly inverse: Inverse,
    /** The position at which the release ended. */
    private readonly releasedAt: number,
    /** Whether the public may view an item only because of permissions that the release changed. */
    private readonly wasOpened: (item: Item) => boolean,
  ) {}

  async stage(): Promise<number> {
    const { site } = this.decision;
    const { places, branches, remove } = this.inverse;
    const ids = new Set([...places.map(({ id }) => id), ...branches.map(({ id }) => id), ...remove]);
    const pending = () => [...ids].flatMap((id) => site.workspaces.changesOf(this.workspace, id));
    const alreadyPending = pending();
    for (const { id, language } of alreadyPending) {
      const meets =
        remove.has(id) ||
        places.some((one) => one.id === id) ||
        branches.some((one) => one.id === id && one.language === language);
      if (!meets) continue;
      this.see(id);
      throw conflict(`The workspace already holds a change of "${id}". Publish or discard that first.`);
    }

    for (const id of this.inverse.purged) this.skip(id, 'purged');
    for (const branch of branches) await this.revertBranch(branch);
    for (const { id, place, deleted } of places) await this.putBack(id, place, deleted);
    // Children first, so that each is still in the tree when its turn comes.
    for (const id of [...remove].reverse()) await this.remove(id);
    return pending().length - alreadyPending.length;
  }

  private see(id: Id): Seen {
    const item = storedItem(this.decision.site, id);
    const rights = rightsOn(this.decision, item);
    if (!rights.has('view')) throw accessDenied(['view'], 'on every item that the release changed');
    requireRead({ item, rights }, 'edit');
    return { item, rights };
  }

  private skip(id: Id, why: string): void {
    this.decision.warn('NotReverted', `"${id}" has been ${why} since the release, and is left as it is.`);
  }

  private warnOfPermissions(id: Id, isWithheld: boolean): void {
    const detail = isWithheld
      ? `The release opened "${id}" to the public, which has never seen its earlier content. So it is left as it is. Close it with SetPermissions, and revert again.`
      : `The release changed the permissions of "${id}", and a revert leaves those as they are. Change them with SetPermissions.`;
    this.decision.warn('NotReverted', detail);
  }

  private async revertBranch({ id, language, before, after, wasNew }: BranchInverse): Promise<void> {
    const { site } = this.decision;
    const seen = this.see(id);
    const { item, rights } = seen;
    const live = liveFields(site, item, language);
    if (!isInTree(item)) {
      this.skip(id, 'deleted');
      return;
    }
    // Live may have put back what the release took down, and then taken it down again for reasons of its own.
    if (!live && (after || (site.past.lastTakedown(id, language)?.position ?? 0) > this.releasedAt)) {
      this.skip(id, 'unpublished');
      return;
    }
    const isWithheld = before !== undefined && this.wasOpened(item);
    if (isWithheld || this.inverse.withNewPermissions.has(id)) this.warnOfPermissions(id, isWithheld);
    if (isWithheld) return;
    if (before) {
      requireShown(site, item, language, this.workspace);
      const required = [branchOf(item, language) ? 'edit' : 'create'];
      return this.save(
        item,
        language,
        contentToBringBack(this.decision, { item, language, content: before.content, forLive: true }),
        before,
        { required, rights, on: item },
        { ...baseOfRevert(site, item, live ?? {}, before, after), baseDates: datesOf(after ?? {}) },
      );
    }
    if (!after) return;
    const deletes = wasNew && language !== item.master;
    requirePermission(rights, deletes ? 'delete' : 'edit', item);
    if (deletes) await requireDeletable(this.decision, seen, language, this.workspace, false);
    else requireTypeEditor(this.decision, seen);
    this.decision.emit('MarkedForDeletion', {
      ...stagingOf(site, item, language, this.workspace),
      unpublish: !deletes || undefined,
    });
  }

  private async putBack(id: Id, place: Place, deleted: boolean): Promise<void> {
    const { decision, workspace } = this;
    const seen = this.see(id);
    if (isInTree(seen.item) === deleted) {
      this.skip(id, deleted ? 'restored' : 'deleted');
      return;
    }
    if ((seen.item.trashed ?? 0) > this.releasedAt) {
      this.skip(id, 'deleted again');
      return;
    }
    const tree = new WorkspaceTree(decision.site, workspace);
    const parent = place.parent === null ? undefined : storedItem(decision.site, place.parent);
    if (parent && !tree.placeOf(parent))
      throw conflict(`"${id}" stood under "${parent.id}", which has been deleted since. Restore that first.`);
    const rights = rightsOn(decision, parent);
    const depth = (parent ? (tree.standingOf(parent)?.depth ?? 0) : 0) + 1;
    if (!deleted) return moveTo(decision, seen, { place, parent, rights, depth }, tree, workspace);

    // A master that was not published must come back unpublished. Its change is marked `placeOnly`, so the release
    // publishes no content.
    for (const { language, published } of seen.item.branches) {
      const item = storedItem(decision.site, id);
      const source =
        published ??
        (language === item.master ? currentVersionIn(decision.site, item, language, workspace) : undefined);
      if (!source) continue;
      const change = { kind: 'new', place: language === item.master ? place : undefined } as const;
      const notes = { change, placeOnly: !published || undefined };
      await this.save(
        item,
        language,
        decision.site.versions.content(source.content),
        source,
        { required: ['create'], rights, on: parent },
        notes,
      );
    }
  }

  private async remove(id: Id): Promise<void> {
    const { decision, workspace } = this;
    const seen = this.see(id);
    if (!isInTree(seen.item)) return;
    for (const { item } of subtreeIn(new WorkspaceTree(decision.site, workspace), seen.item)) {
      if (item.kind === 'record' || this.inverse.remove.has(item.id)) continue;
      throw conflict(`Subpages have been added below "${id}" since the release. Move or delete them first.`);
    }
    requirePermission(seen.rights, 'delete', seen.item);
    await requireDeletable(decision, seen, undefined, workspace, true);
    decision.emit('MarkedForDeletion', stagingOf(decision.site, seen.item, seen.item.master, workspace));
  }

  private save(
    item: Item,
    language: Language,
    old: Fields,
    dates: Dates,
    demand: Demand,
    notes: Write['notes'],
  ): Promise<void> {
    const { decision, workspace } = this;
    const loaded = currentVersionIn(decision.site, item, language, workspace);
    return applyWrite(decision, {
      item,
      creates: loaded ? undefined : 'branch',
      language,
      workspace,
      loaded,
      transition: { from: loaded?.status ?? 'NotCreated', to: 'CheckedOut', newVersion: true },
      // In a log of format 1, a type may have lost a field without a reshaping.
      fields: withValuesOf({}, old, Object.keys(typeOf(decision.site, item).fields)),
      dates: datesOf(dates),
      changesContent: true,
      demand,
      notes,
    });
  }
}

/** Puts the inverse of a release into a workspace, and counts the changes that this makes. */
export async function stageRevert(decision: Decision, name: Id, workspace: Id): Promise<number> {
  const release = decision.site.journal.release(name);
  if (!release) throw new GalleyError('NotFound', `There is no release "${name}".`);
  const inverse = inverseOf(decision.site, release);
  const wasOpened = await openedByRelease(decision, inverse.withNewPermissions, release.firstPosition);
  return new Revert(decision, workspace, inverse, release.position, wasOpened).stage();
}
