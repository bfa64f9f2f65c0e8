import { own, type Id, type Principal } from '#contracts';
import type { ActiveState } from '../../model/workflow-states.js';
import { gives } from './grants.js';
import type { Level } from './levels.js';

/** A principal that holds a permission, and where it got it. */
export interface Holder {
  to: Principal;
  item: Id | null;
  /** Missing for a grant. */
  state?: ActiveState;
}

/** Told of each state that rewrites the list, for explaining a refusal. */
export type StateObserver = (item: Id | null, state: ActiveState, before: Holder[], after: Holder[]) => void;

const EVERYONE = ['role:Anonymous', 'role:Authenticated'];

/**
 * Who holds the permission on the item, found by going down the levels from the top. Nothing of it is stored, so a
 * permission that a workflow state takes away is back as soon as the item leaves that state.
 */
export function holdersOf(
  levels: readonly Level[],
  permission: string,
  siteRoles: readonly string[],
  observe?: StateObserver,
): Holder[] {
  let result: Holder[] = [];
  for (const { item, grants, states } of levels) {
    const above = result;
    const base = grants.length ? above.slice() : above;
    for (const grant of grants) if (gives(grant, permission)) base.push({ to: grant.to, item });
    result = base;
    for (const state of states) {
      if (!state.workflow.permissions.includes(permission)) continue;
      const before = result;
      const setting = own(state.settings.permissions, permission);
      const holding = (roles: readonly string[]) => roles.map((role) => ({ to: `role:${role}`, item, state }));
      if (state.workflow.kind === 'ordinary') {
        result = setting ? [...holding(setting.roles), ...(setting.acquire ? base : [])] : base;
      } else if (setting) {
        const removed = setting.roles.map((role) => `role:${role}`);
        // Editors may hold the permission only by being among "everyone". So before "everyone" is removed, the roles
        // are added.
        const spelledOut = result.some(({ to }) => EVERYONE.includes(to) && removed.includes(to));
        const listed = spelledOut ? [...result, ...holding(['Owner', ...siteRoles])] : result;
        const left = listed.filter(({ to }) => !removed.includes(to));
        // The set drops repeats. Without it, those who hold the permission from above would be listed twice more at
        // every level.
        result = setting.acquire ? [...new Set([...left, ...above])] : left;
      }
      observe?.(item, state, before, result);
    }
  }
  return result;
}
