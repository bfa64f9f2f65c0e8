import type { Actor, Principal } from '#contracts';
import { IMPLICIT_ROLES } from './grants.js';

const NONE: readonly string[] = [];

/** The last answer. A command or a list asks for the same actor's principals once for each item that it judges. */
let last = { id: null as Actor['id'], groups: NONE, roles: NONE, principals: new Set<Principal>(['role:Anonymous']) };

function areSame(names: readonly string[], others: readonly string[]): boolean {
  if (names.length !== others.length) return false;
  for (let index = 0; index < names.length; index++) if (names[index] !== others[index]) return false;
  return true;
}

/** The principals that an actor is everywhere. */
export function principalsOf({ id, groups = NONE, roles = NONE }: Actor): ReadonlySet<Principal> {
  if (id === last.id && areSame(groups, last.groups) && areSame(roles, last.roles)) return last.principals;
  const principals = new Set<Principal>(['role:Anonymous']);
  if (id !== null) {
    principals.add('role:Authenticated').add(`user:${id}`);
    for (const group of groups) principals.add(`group:${group}`);
    for (const role of roles) if (!IMPLICIT_ROLES.includes(role)) principals.add(`role:${role}`);
  }
  // The lists are copied, since a caller in the same process may change its actor between two commands.
  last = { id, groups: [...groups], roles: [...roles], principals };
  return principals;
}
