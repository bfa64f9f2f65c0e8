import { GalleyError, type Id, type Language } from '#contracts';
import type { Decision } from '../../model/decision.js';
import type { Strategy } from '../../model/going-live.js';
import { storedItem } from '../../model/lookups.js';
import { isInTree, type Change, type Item } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';
import { parentsIn, subtree, type Parents } from '../../model/walk.js';
import { deletesItem, WorkspaceTree } from '../../model/workspace-tree.js';
import { WorkspaceView } from '../../model/workspace-view.js';
import { opensToPublic } from '../access/public-view.js';
import { conflictError } from '../content/conflicts.js';

export function missingDependency(id: Id, needed: readonly Change[]): GalleyError {
  const names = needed
    .slice(0, 20)
    .map((change) => `"${change.id}"`)
    .join(', ');
  const dependencies = needed.map((change) => ({ id: change.id, language: change.language }));
  return new GalleyError(
    'MissingDependency',
    `The change of "${id}" can be published only with the change of ${names}.`,
    { dependencies },
  );
}

/**
 * What publishing some of a workspace's changes would do. It compares two views: the `outcome`, which has only those
 * changes, and the `preview`, which has all. Where they disagree about an item's place, a change that it needs has
 * been left out.
 */
export class ReleasePlan {
  /** Live as the release will leave it. */
  readonly outcome: WorkspaceView;
  private readonly site: SiteState;
  private readonly preview: WorkspaceView;
  private readonly selected = new Map<Language, Set<Id>>();
  /** The items that its deletions take, in the outcome or in the preview. */
  private readonly doomed = new Set<Id>();
  private readonly doomedInPreview = new Set<Id>();
  /** For each item that it deletes, the moves at or below that item which it leaves out. */
  private readonly movesBelow = new Map<Id, { outcome: Change[]; preview: Change[] }>();
  private withoutDoomedMoves?: WorkspaceTree;

  private constructor(
    private readonly decision: Decision,
    readonly workspace: Id,
    changes: readonly Change[],
    strategy?: Strategy,
  ) {
    const { site } = decision;
    this.site = site;
    for (const { id, language } of changes)
      this.selected.set(language, (this.selected.get(language) ?? new Set<Id>()).add(id));
    this.outcome = new WorkspaceView(site, workspace, (change) => this.includes(change), strategy);
    this.preview = new WorkspaceView(site, workspace, undefined, strategy);
  }

  static async of(
    decision: Decision,
    workspace: Id,
    changes: readonly Change[],
    strategy?: Strategy,
  ): Promise<ReleasePlan> {
    const plan = new ReleasePlan(decision, workspace, changes, strategy);
    for (const change of changes) {
      const item = change.kind === 'deleted' ? storedItem(decision.site, change.id) : undefined;
      if (!item || !deletesItem(item, change)) continue;
      plan.movesBelow.set(item.id, {
        outcome: await plan.surveyDeletion(plan.outcome, item, plan.doomed),
        preview: await plan.surveyDeletion(plan.preview, item, plan.doomedInPreview),
      });
    }
    return plan;
  }

  includes(change: Change): boolean {
    return this.selected.get(change.language)?.has(change.id) === true;
  }

  /** Whether the change lies inside a subtree that the release deletes, and so is only discarded. */
  drops(item: Item, change: Change): boolean {
    if (!this.doomed.has(item.id)) return false;
    if (deletesItem(item, change)) {
      const parent = this.outcome.standingOf(item)?.place.parent;
      return !!parent && this.doomed.has(parent);
    }
    return !this.movesIntoDeletion(item, change);
  }

  isDoomed(item: Item): boolean {
    return this.doomed.has(item.id);
  }

  /** The workspace's changes that lie inside what the release deletes, named in it or not. */
  *changesOfDoomed(): Iterable<Change> {
    for (const id of new Set([...this.doomed, ...this.doomedInPreview]))
      yield* this.site.workspaces.changesOf(this.workspace, id);
  }

  /** Refuses a change whose place is in conflict, or that needs others which the release leaves out. */
  requirePublishable(item: Item, change: Change): void {
    const kind = this.preview.placeConflictOf(item, change);
    if (kind) throw conflictError(change, { kind, fields: [] });
    const unmet = this.outcome.placeConflictOf(item, change);
    if (unmet) throw missingDependency(item.id, this.leftOutAbove(item, unmet === 'cycle' ? 'moved' : 'new'));
    if (change.kind !== 'deleted' && !this.doomed.has(item.id)) this.requireStaysClosed(item);
    if (!deletesItem(item, change) || this.drops(item, change)) return;
    const { outcome = [], preview = [] } = this.movesBelow.get(item.id) ?? {};
    const moves = [
      ...outcome.filter(({ id }) => !this.doomedInPreview.has(id) || this.inConflict(id)),
      ...preview.filter(({ id }) => !this.doomed.has(id)),
    ];
    if (moves.length) throw missingDependency(item.id, moves);
  }

  /** What was previewed inside a closed section must not go live outside it, because the move into it is left out. */
  requireStaysClosed(item: Item): void {
    const moves = this.leftOutAbove(item, 'moved');
    if (!moves.length) return;
    const released = { item, parents: parentsIn(this.site, this.outcome) };
    const closes = (parents: Parents) => opensToPublic(this.decision, { item, parents }, released);
    if (!closes(parentsIn(this.site, this.preview))) return;
    const enough = moves.find(({ id, place }) =>
      closes(parentsIn(this.site, this.outcome, new Map([[id, place?.parent ?? null]]))),
    );
    throw missingDependency(item.id, enough ? [enough] : moves);
  }

  /** The changes of that kind, on the item and the pages above it, which the release leaves out. */
  leftOutAbove(start: Item, kind: 'new' | 'moved'): Change[] {
    const changes: Change[] = [];
    for (let item: Item | undefined = start; item;) {
      const change = this.preview.changeOf(item);
      if (change?.kind === kind && !this.includes(change)) changes.push(change);
      const parent: Id | null | undefined = this.preview.standingOf(item)?.place.parent;
      item = parent ? this.site.items.get(parent) : undefined;
    }
    return changes;
  }

  /** Adds what a deletion takes in that tree to `doomed`, and gives the moves among it that the release leaves out. */
  private async surveyDeletion(tree: WorkspaceTree, root: Item, doomed: Set<Id>): Promise<Change[]> {
    const moves: Change[] = [];
    for (const { item } of subtree((parent) => tree.standingChildren(parent), root)) {
      if (isInTree(root)) doomed.add(item.id);
      const change = this.preview.changeOf(item);
      if (change?.place && isInTree(item) && !this.includes(change)) moves.push(change);
      await this.decision.pause();
    }
    return moves;
  }

  private inConflict(id: Id): boolean {
    const item = storedItem(this.site, id);
    const change = this.preview.changeOf(item);
    return !!change && !!this.preview.placeConflictOf(item, change);
  }

  /**
   * Whether the change moves an item from outside into a subtree that the release deletes. Such a move is carried out,
   * so that the item is deleted with the rest. A move within that subtree makes no difference, and is discarded.
   */
  private movesIntoDeletion(item: Item, change: Change): boolean {
    if (!change.place || !isInTree(item)) return false;
    this.withoutDoomedMoves ??= new WorkspaceTree(
      this.site,
      this.workspace,
      (one) => this.includes(one) && !(one.place && this.doomed.has(one.id)),
    );
    return !this.withoutDoomedMoves.standingOf(item)?.marked;
  }
}
