import { own, type Id, type Time } from '#contracts';
import {
  ITEM_PERMISSIONS,
  mayEnter,
  principalsOf,
  requirePermission,
  requireVisible,
  requireWorkable,
  rightsOn,
  settingsOf,
  siteGrants,
  siteRights,
  type Context,
  type Seen,
} from '#domain';
import type { SiteTables } from '../site-tables.js';

/** One query being answered. */
export interface Reading extends Context {
  readonly site: SiteTables;
  readonly now: Time;
  /** For a read `at` a future time: the site with what is due by then applied. Access is still judged on `site`. */
  readonly future?: SiteTables;
}

export function requireReadable(reading: Reading, id: Id): Seen {
  const seen = requireWorkable(reading, id);
  requirePermission(seen.rights, 'read', seen.item);
  return seen;
}

/** An item in the trash too, which is judged as if it still stood in its place. */
export const requireKnown = (reading: Reading, id: Id): Seen =>
  requireVisible(reading, id, ({ newIn }) => newIn === undefined || mayEnter(reading, newIn));

export function mayRead(reading: Reading, id: Id): boolean {
  const item = reading.site.items.get(id);
  return item !== undefined && rightsOn(reading, item).has('read');
}

/** Whether anything in the site names the actor: a site's grant, a page's, a workflow's state or a workspace. */
export function mayUseSite(context: Context & { site: SiteTables }): boolean {
  const { site, actor } = context;
  const rights = siteRights(context);
  if (actor.superuser === true || siteGrants(settingsOf(site)).some(({ to }) => rights.is(to))) return true;
  if (principalsOf(actor).some((principal) => site.items.grantsTo(principal))) return true;
  for (const { kind, states } of site.definitions.workflows.values()) {
    for (const { permissions = {}, groupRoles = {} } of Object.values(states)) {
      const roles = kind === 'ordinary' ? Object.values(permissions).flatMap((setting) => setting.roles) : [];
      if (
        roles.some((role) => rights.is(`role:${role}`)) ||
        Object.keys(groupRoles).some((group) => rights.is(`group:${group}`))
      )
        return true;
    }
  }
  for (const { owners, members } of site.workspaces.all()) if (rights.isAnyOf([...owners, ...members])) return true;
  return false;
}

/** False only where it is sure that the actor can read nothing, as for the public on most sites. */
export function mayReadAnything(context: Context & { site: SiteTables }): boolean {
  const { site, actor } = context;
  const rights = siteRights(context);
  if (actor.id !== null || site.items.grantsTo('role:Anonymous')) return true;
  const reading = ITEM_PERMISSIONS.filter((permission) => permission !== 'view');
  const named = (role: string) => rights.is(`role:${role}`);
  return (
    rights.localRoles.size > 0 ||
    reading.some((permission) => rights.holders(permission).some(({ to }) => rights.is(to))) ||
    [...site.definitions.workflows.values()].some(({ states }) =>
      Object.values(states).some(({ permissions }) => reading.some((one) => own(permissions, one)?.roles.some(named))),
    )
  );
}
