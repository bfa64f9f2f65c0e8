import { own, type Actor, type Id, type Principal } from '#contracts';
import type { Context } from '../../model/decision.js';
import { settingsOf } from '../../model/lookups.js';
import type { Item, Version } from '../../model/records.js';
import type { Parents } from '../../model/walk.js';
import { IMPLICIT_ROLES, ITEM_PERMISSIONS, WORKING_PERMISSIONS } from './grants.js';
import { holdersOf, type Holder, type StateObserver } from './holders.js';
import { judgeCopy, judgeItem, judgeSite, type Judged } from './levels.js';

/** The principals that an actor is everywhere. */
export function principalsOf({ id, groups = [], roles = [] }: Actor): Principal[] {
  if (id === null) return ['role:Anonymous'];
  const principals = ['role:Anonymous', 'role:Authenticated', `user:${id}`];
  for (const group of groups) principals.push(`group:${group}`);
  for (const role of roles) if (!IMPLICIT_ROLES.includes(role)) principals.push(`role:${role}`);
  return principals;
}

/** What one actor may do at one item, or site-wide. The one evaluator behind every command and query. */
export class Rights {
  /** Each local role that the actor has here, and the item that gives it. */
  readonly localRoles = new Map<Principal, Id | null>();
  private readonly principals: Principal[];

  constructor(
    private readonly context: Context,
    readonly judged: Judged,
    /** Given for a version's copy, since `view` is always judged on the live page. */
    private mayView?: boolean,
  ) {
    this.principals = principalsOf(context.actor);
    if (judged.group !== null && this.is(`group:${judged.group}`)) this.principals.push('ownerGroup');
    this.gatherLocalRoles();
  }

  /**
   * Whether the actor is that principal here. Being a superuser makes nobody a member of a group or a holder of a
   * role.
   */
  is(principal: Principal): boolean {
    return this.principals.includes(principal) || (this.localRoles.size > 0 && this.localRoles.has(principal));
  }

  isAnyOf(principals: readonly Principal[]): boolean {
    return principals.some((principal) => this.is(principal));
  }

  has(permission: string): boolean {
    if (this.context.actor.superuser) return true;
    if (permission === 'subscribe' && this.judged.levels.at(-1)?.item !== null)
      return siteRights(this.context).has(permission);
    if (!ITEM_PERMISSIONS.includes(permission)) return this.isListed(permission);
    this.mayView ??= this.isListed('view');
    if (!this.mayView || permission === 'view') return this.mayView;
    return (
      this.isListed(permission) || (permission === 'read' && WORKING_PERMISSIONS.some((one) => this.isListed(one)))
    );
  }

  holders(permission: string, observe?: StateObserver): Holder[] {
    return holdersOf(this.judged.levels, permission, settingsOf(this.context.site).roles, observe);
  }

  private isListed(permission: string): boolean {
    return this.holders(permission).some(({ to }) => this.is(to));
  }

  /** A grant may give a role to the holders of another, so this repeats until it finds no more. */
  private gatherLocalRoles(): void {
    const { id, groups = [] } = this.context.actor;
    for (let known = -1; this.localRoles.size > known;) {
      known = this.localRoles.size;
      for (const { item, owner, grants, states } of this.judged.levels) {
        if (owner !== null && owner === id) this.gain(['Owner'], item);
        for (const { to, roles } of grants) if (roles && this.is(to)) this.gain(roles, item);
        for (const { settings } of states) {
          if (settings.groupRoles) for (const group of groups) this.gain(own(settings.groupRoles, group) ?? [], item);
        }
      }
    }
  }

  private gain(roles: readonly string[], item: Id | null): void {
    for (const role of roles) if (!this.is(`role:${role}`)) this.localRoles.set(`role:${role}`, item);
  }
}

export const siteRights = (context: Context): Rights => new Rights(context, judgeSite(context.site));

/** On the item where it stands in live, or would stand by `parents`. Without an item: at the top of the site. */
export const rightsOn = (context: Context, item: Item | undefined, parents?: Parents): Rights =>
  item ? new Rights(context, judgeItem(context.site, item, parents)) : siteRights(context);

/**
 * The actor's rights by the version's own copy of the grants, which decides `edit`. `undefined` where the live page
 * decides.
 */
export function rightsOnCopy(context: Context, page: Item, version: Version): Rights | undefined {
  const { permissionEdits, status } = version;
  const permissions = context.site.versions.permissions(version);
  if (!permissions || status === 'Published' || settingsOf(context.site).versionPermissions === 'follow')
    return undefined;
  const cut = permissionEdits?.findLast(({ edit }) => edit.inherit !== undefined)?.edit.inherit === false;
  return new Rights(context, judgeCopy(context.site, page, permissions, cut), rightsOn(context, page).has('view'));
}
