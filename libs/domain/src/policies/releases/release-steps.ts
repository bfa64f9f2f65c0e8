import type { HookType, Id, Place, Time } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { candidateOf, goingLive } from '../../model/going-live.js';
import { LiveTree } from '../../model/live-view.js';
import { lacking, stored, storedItem, versionOfChange } from '../../model/lookups.js';
import { branchOf, isInTree, type Change, type Item } from '../../model/records.js';
import { lineIn, parentsIn, subtree, subtreeIn } from '../../model/walk.js';
import { carriesContent } from '../../model/workspace-view.js';
import { itemSubject, passGate, type Demand } from '../access/gate.js';
import { accessDenied, requireCapability, requireRead, requireTypeEditor } from '../access/guards.js';
import { rightsOn } from '../access/rights.js';
import { conflictError, warnOfOverwriting } from '../content/conflicts.js';
import { requireStillDefined } from '../content/constraints.js';
import { dependantsRemain, masterMissing } from '../content/languages.js';
import { requireUniqueValues } from '../content/unique-values.js';
import { requireCarriedAsApproved, requireOverwritesAsPreviewed } from '../reviews/as-previewed.js';
import { approvalOf, requireApproved } from '../reviews/coverage.js';
import { requireAllowed, requireValid } from '../saving/write-checks.js';
import { publishing, type Write } from '../saving/write.js';
import { requireWithinDepth } from '../tree/placement.js';
import { checkRelocation } from '../tree/relocation.js';
import type { ReleasePlan } from './release-plan.js';

/** One change of a release, checked and ready to be carried out. */
export interface Step {
  item: Item;
  change: Change;
  /** In the tree that the release leaves. */
  depth: number;
  /** The new place of an item that is moved, or that comes back from the trash. */
  to?: Place;
  write?: Write;
}

export interface StepOptions {
  required: readonly string[];
  /** Given if the release is only being scheduled. Hooks then hear `Scheduling` now, and `Publishing` when it is due. */
  scheduledFor?: Time;
}

/**
 * Where the release puts the item. Say that it was moved into a new page, and the release deletes a page above both. The new
 * page then never comes to be, so the item goes to the nearest page that does exist, and into the trash from there.
 */
function destinationOf({ site }: Decision, plan: ReleasePlan, item: Item): Place {
  let { place } = stored(plan.outcome.standingOf(item), `the place of ${item.id}`);
  while (plan.isDoomed(item) && place.parent !== null && !isInTree(storedItem(site, place.parent))) {
    ({ place } = stored(plan.outcome.standingOf(storedItem(site, place.parent)), `the place of ${place.parent}`));
  }
  return place;
}

function hookOfPlace(item: Item, change: Change): HookType | undefined {
  if (change.kind === 'deleted') return change.unpublish ? 'Unpublishing' : 'Deleting';
  if (!change.place || item.newIn !== undefined) return undefined;
  return isInTree(item) ? 'Moving' : 'Restoring';
}

function requireLanguagesHold(
  plan: ReleasePlan,
  item: Item,
  { language, unpublish }: Change,
  write: Write | undefined,
): void {
  const stays = (one: string) => plan.outcome.branchOf(item, one) !== undefined;
  if (write && language !== item.master && !stays(item.master)) throw masterMissing(item, language);
  const dependants =
    unpublish && language === item.master ? item.branches.map((branch) => branch.language).filter(stays) : [];
  if (dependants.length) throw dependantsRemain(item, dependants);
}

/** Checks the part of a change that moves, deletes, unpublishes or restores its item: the hooks, the rights and the review. */
export async function checkPlace(
  decision: Decision,
  plan: ReleasePlan,
  item: Item,
  change: Change,
  demand: Demand,
): Promise<Step> {
  const { site } = decision;
  const hook = hookOfPlace(item, change);
  const { depth } = plan.outcome.standingOf(item) ?? lacking(`the place of ${item.id}`);
  if (hook) {
    await passGate(decision, [hook], itemSubject(decision, item, change.language, change.workspace), demand);
    if (hook !== 'Deleting') requireTypeEditor(decision, { item, rights: demand.rights });
    if (hook === 'Restoring')
      requireStillDefined(
        site,
        item,
        item.branches.map(({ language }) => language),
      );
    if (hook === 'Moving') requireCapability(site, item, 'move');
    requireApproved(site, item, change.workspace, approvalOf(versionOfChange(site, change), decision.now));
  }
  if (hook && change.place && change.place.parent !== item.parent) {
    // An item that is moved and then deleted counts too: in the trash it is judged at its new place, and can be restored there.
    const carried = () => subtree((parent) => plan.outcome.standingChildren(parent), item);
    const [parents, isDoomed] = [parentsIn(site, plan.outcome), plan.isDoomed(item)];
    await checkRelocation(decision, {
      root: item,
      carried: carried(),
      parents,
      opening: isDoomed ? 'nothing' : 'warns',
    });
    if (!isDoomed) await requireCarriedAsApproved(decision, versionOfChange(site, change), carried(), parents);
  }
  if (change.place && !plan.isDoomed(item)) {
    const sinks = isInTree(item) && depth > [...lineIn(site, new LiveTree(site), item)].length;
    requireWithinDepth(depth, sinks ? subtreeIn(plan.outcome, item) : [{ item, depth: 0 }]);
  }
  return {
    item,
    change,
    depth,
    to: hook === 'Moving' || hook === 'Restoring' ? destinationOf(decision, plan, item) : undefined,
  };
}

/** Everything that could refuse one change, judged before the release emits anything. */
export async function checkStep(
  decision: Decision,
  plan: ReleasePlan,
  change: Change,
  release: Id | null,
  options: StepOptions,
): Promise<Step | undefined> {
  const { site } = decision;
  const item = storedItem(site, change.id);
  const rights = rightsOn(decision, item);
  if (!rights.has('view')) throw accessDenied(['view'], `on "${item.id}"`);
  requireRead({ item, rights }, ...options.required);
  plan.requirePublishable(item, change);
  if (plan.drops(item, change)) return undefined;

  const version = versionOfChange(site, change);
  const candidate =
    carriesContent(change) && !plan.isDoomed(item)
      ? candidateOf(site, item, version, plan.outcome.strategy)
      : undefined;
  const live = candidate && goingLive(site, candidate, options.scheduledFor ?? decision.now);
  if (live?.conflict) throw conflictError(change, live.conflict);
  const demand = { required: options.required, rights, on: item, version, alsoLive: true };
  const step = await checkPlace(decision, plan, item, change, demand);
  if (candidate && live) {
    step.write = Object.assign(publishing(item, version, live, demand), { change, release });
    await requireAllowed(decision, step.write, options.scheduledFor ? ['Saving', 'Scheduling'] : undefined);
    requireValid(decision, step.write);
    if (candidate.strategy === 'overwrite') {
      requireOverwritesAsPreviewed(decision, item, change, live);
      warnOfOverwriting(decision, candidate, decision.now, false);
    }
  }
  requireLanguagesHold(plan, item, change, step.write);
  if (step.write ?? (step.to && branchOf(item, item.master)?.published)) requireUniqueValues(site, item, plan.outcome);
  return step;
}
