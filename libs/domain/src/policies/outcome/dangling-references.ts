import { GalleyError } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { storedItem } from '../../model/lookups.js';
import { possibleReferrers, referringFields } from '../../model/references.js';
import { isShownIn } from '../../model/view.js';
import { describeDangling, newlyDangling, type Dangling } from '../references/dangling.js';
import type { LiveChange } from './live-change.js';

async function brokenBy(decision: Decision, change: LiveChange): Promise<Dangling[]> {
  const { site } = decision;
  const { before, after } = change;
  const suspects = change.arrivals();
  for (const id of change.departures()) {
    const target = site.items.get(id);
    if (isShownIn(before, target) && !isShownIn(after, target))
      for (const item of possibleReferrers(site, id)) suspects.add(item.id);
    await decision.pause();
  }
  const broken: Dangling[] = [];
  for (const id of suspects) {
    for (const one of newlyDangling(site, storedItem(site, id), before, after)) broken.push(one);
    await decision.pause();
  }
  return broken;
}

async function judgeReferences(decision: Decision, change: LiveChange): Promise<void> {
  const broken = await brokenBy(decision, change);
  const failures = describeDangling(
    decision,
    broken.filter(({ strict }) => strict),
  );
  if (failures[0]) {
    const dependencies = new Map(failures.flatMap((failure) => failure.dependencies ?? []).map((one) => [one.id, one]));
    const isRelease = change.events.some(({ type }) => type === 'WorkspacePublished');
    throw new GalleyError(
      'MissingDependency',
      `Nothing was done, because of a strict reference. ${failures[0].detail}`,
      {
        dependencies: [...dependencies.values()],
        ...(isRelease && { failures: failures.filter(({ id }) => id) }),
      },
    );
  }
  for (const { detail } of describeDangling(decision, broken)) decision.warn('DanglingReference', detail);
}

/** Warns of the references that the command leaves dangling, and refuses it if one of them is strict. */
export function checkReferences(decision: Decision, change: LiveChange): Promise<void> | undefined {
  if (!change.movesContent) return undefined;
  const types = [...decision.site.definitions.types.values()];
  return types.some((type) => referringFields(type).length) ? judgeReferences(decision, change) : undefined;
}
