// Rights come from the pages above, so a new parent can change who may do what. Every move and every restore, in live, in a
// workspace or in a release, is checked here.
import { GalleyError, type Id } from '#contracts';
import type { Context, Decision } from '../../model/decision.js';
import { gather } from '../../model/gather.js';
import { storedItem } from '../../model/lookups.js';
import { isPublished, type Item } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';
import { parentsIn, subtreeIn, type Descendant, type Parents } from '../../model/walk.js';
import { WorkspaceTree } from '../../model/workspace-tree.js';
import { accessDenied } from '../access/guards.js';
import { opensToPublic, warnOfWiderAccess } from '../access/public-view.js';
import { rightsOn } from '../access/rights.js';

export interface Relocation {
  root: Item;
  /** The root, and all that goes along with it. */
  carried: Iterable<Descendant>;
  /** The tree once it is done. */
  parents: Parents;
  /**
   * What follows if it opens published content to the public. `needsPublish`: the actor must hold `publish` on that content.
   * `warns`: in a workspace, where the release has checks of its own. `nothing`: no content stays published.
   */
  opening: 'needsPublish' | 'warns' | 'nothing';
}

const SEEING = ['view', 'read'];
const SEEING_AND_PUBLISHING = [...SEEING, 'publish', 'administer'];

/** A scheduled item goes live with no further check of whoever moved it. So it counts as published already. */
const isLiveOrDue = (site: SiteState, item: Item) => isPublished(item) || site.versions.scheduled(item.id).length > 0;

/** Only a draft that has never been live may go where its mover can publish it. Or deleting and restoring would be a way round. */
const isMereDraft = (site: SiteState, item: Item) =>
  !isLiveOrDue(site, item) && !site.past.lastTakedown(item.id, item.master);

/**
 * Refuses if the new place would give the actor a right that they lack now. Otherwise someone could move a page into their
 * own section, publish there what they like, and move it back.
 */
function requireNothingGained(context: Context, item: Item, { root, parents }: Relocation): void {
  const before = rightsOn(context, item);
  const guarded = isMereDraft(context.site, item) ? SEEING : SEEING_AND_PUBLISHING;
  const lacking = guarded.filter((permission) => !before.has(permission));
  const after = lacking.length ? rightsOn(context, item, parents) : undefined;
  const gained = lacking.filter((permission) => after?.has(permission));
  if (!gained.length) return;
  const what = item.id === root.id ? 'it' : 'an item below it';
  const detail = `At its new place, "${root.id}" would give you ${gained.join(' and ')} on ${what}, which you lack now. Ask someone who has that to do this.`;
  throw new GalleyError('AccessDenied', detail, { missing: gained });
}

function requireMayOpen(context: Context, root: Item, item: Item, when: string): void {
  if (rightsOn(context, item).has('publish')) return;
  const hint = ` ${when} the public could view ${item.id === root.id ? 'it' : 'an item below it'}, which is like publishing that.`;
  throw accessDenied(['publish'], `on what "${root.id}" carries`, hint);
}

export async function checkRelocation(decision: Decision, relocation: Relocation): Promise<void> {
  const { root, carried, parents, opening } = relocation;
  let opened = 0;
  for (const { item } of carried) {
    if (!decision.actor.superuser) requireNothingGained(decision, item, relocation);
    const counts = opening !== 'nothing' && isLiveOrDue(decision.site, item);
    if (counts && opensToPublic(decision, { item }, { item, parents })) {
      opened++;
      if (opening === 'needsPublish') requireMayOpen(decision, root, item, 'At its new place');
    }
    await decision.pause();
  }
  warnOfWiderAccess(
    decision,
    root,
    opened,
    opening === 'warns' ? 'When it is released, the new place of' : 'The new place of',
  );
}

/**
 * A move in live also changes the tree that each scheduled release will leave, and nobody looks at that again. Say that a
 * release will take a page out of a closed section: whatever is moved below that page meanwhile comes out with it.
 * `root` is the item as it was at its old place. It must be in the tree by now, there or at its new one.
 */
export async function checkScheduledReleases(decision: Decision, root: Item, parent: Id | null): Promise<void> {
  const { site } = decision;
  for (const workspace of site.timers.scheduledWorkspaces()) {
    if (site.workspaces.change(workspace, root.id, root.master)?.place) continue;
    const tree = new WorkspaceTree(site, workspace);
    const carried = await gather(decision, subtreeIn(tree, storedItem(site, root.id)));
    // The two moves together would make a cycle, so that release will fail.
    if (carried.some(({ item }) => item.id === parent || item.id === root.parent)) continue;
    const under = (page: Id | null) => parentsIn(site, tree, new Map([[root.id, page]]));
    const [before, after] = [under(root.parent), under(parent)];
    for (const { item } of carried) {
      const goesLive = isLiveOrDue(site, item) || site.workspaces.changesOf(workspace, item.id).length > 0;
      if (goesLive && opensToPublic(decision, { item, parents: before }, { item, parents: after }))
        requireMayOpen(decision, root, item, 'At its new place, once a scheduled release is due,');
      await decision.pause();
    }
  }
}
