import { GalleyError, own, type CommandName } from '#contracts';
import type { Context } from '../../model/decision.js';
import { settingsOf } from '../../model/lookups.js';
import type { SiteState } from '../../model/site-state.js';
import { ITEM_PERMISSIONS, siteGrants } from '../access/grants.js';
import { principalsOf } from '../access/principals.js';
import { siteRights } from '../access/rights.js';

function givesOwnersAnything(site: SiteState): boolean {
  const states = [...site.definitions.workflows.values()].flatMap((workflow) => Object.values(workflow.states));
  return (
    settingsOf(site).grants.some(({ to }) => to === 'role:Owner') ||
    site.items.grantsTo('role:Owner') ||
    states.some(({ permissions = {} }) => Object.values(permissions).some(({ roles }) => roles.includes('Owner')))
  );
}

/** Whether anything in the site names the actor: a site's grant, a page's, a workflow's state or a workspace. */
export function mayUseSite(context: Context): boolean {
  const { site, actor } = context;
  const rights = siteRights(context);
  if (actor.superuser === true || siteGrants(settingsOf(site)).some(({ to }) => rights.is(to))) return true;
  if ([...principalsOf(actor)].some((principal) => site.items.grantsTo(principal))) return true;
  if (actor.id !== null && site.items.isOwnerOfAny(actor.id) && givesOwnersAnything(site)) return true;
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
export function mayReadAnything(context: Context): boolean {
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

export function requireUseOfSite(context: Context): void {
  if (!mayUseSite(context))
    throw new GalleyError('AccessDenied', 'Nothing in this site is granted to you.', { missing: ['view'] });
}

/**
 * The refusal to give the caller. One such as "there is no such type" would tell a stranger, who may use nothing on the site,
 * which types and languages it has. So a stranger is told only that there is nothing for them.
 */
export function refusalFor(context: Context, command: CommandName, error: GalleyError): GalleyError {
  const tellsNothing = command !== 'SaveContent' && (error.code === 'AccessDenied' || error.code === 'NotFound');
  if (tellsNothing || error.status >= 500 || mayUseSite(context)) return error;
  return new GalleyError('NotFound', 'There is nothing in this site that you may see.');
}
