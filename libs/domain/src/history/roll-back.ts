import type { RollBack } from '#contracts';
import { requireVisible } from '../access/guards.js';
import { siteRights } from '../access/rights.js';
import { withKeptFields } from '../content/swap.js';
import type { Decision } from '../decision.js';
import { branchOf } from '../model.js';
import { applyWrite } from '../saving/write.js';
import { datesAfter } from '../scheduling/dates.js';
import { requireVersion } from '../workspaces/membership.js';
import { requireHistory } from './snapshots.js';

export async function rollBack(decision: Decision, { id, version, publish }: RollBack): Promise<{ version: number }> {
  const { site } = decision;
  const { item, rights } = requireVisible(decision, id);
  requireHistory(site, item);
  const loaded = requireVersion(decision, item, version);
  const { language } = loaded;
  const old = site.versions.content(loaded.content);
  const transition = { from: loaded.status, to: publish ? 'Published' : 'CheckedOut', newVersion: true } as const;
  // An administrator may make the draft, but putting it live takes what publishing it directly would.
  const required = !publish && siteRights(decision).has('administer') ? [] : ['publish'];
  await applyWrite(decision, {
    item,
    creates: branchOf(item, language) ? undefined : 'branch',
    language,
    workspace: null,
    loaded,
    transition,
    fields: publish ? withKeptFields(site, item, language, old) : old,
    dates: datesAfter(loaded, {}, transition),
    changesContent: true,
    demand: { required, rights, on: item, fixed: ['read'] },
    notes: { current: true },
  });
  return { version: item.lastVersion + 1 };
}
