import { own, type Grant, type Id, type Principal } from '#contracts';
import type { Context } from '../../model/decision.js';
import { settingsOf } from '../../model/lookups.js';
import type { Item, Version } from '../../model/records.js';
import type { Parents } from '../../model/walk.js';
import { gives, ITEM_PERMISSIONS, WORKING_PERMISSIONS } from './grants.js';
import { holdersOf, type Holder, type StateObserver } from './holders.js';
import { judgeCopy, judgeItem, judgeSite, type Judged, type Level } from './levels.js';
import { principalsOf } from './principals.js';

const givesRoles = ({ roles }: Grant) => roles !== undefined;

/** What one actor may do at one item, or site-wide. The one evaluator behind every command and query. */
export class Rights {
  /** Each local role that the actor has here, and the item that gives it. */
  readonly localRoles = new Map<Principal, Id | null>();
  private readonly principals: ReadonlySet<Principal>;
  private readonly isInOwnerGroup: boolean;
  /** The grants to the actor, on all levels; none if a workflow state is in force, since that can take rights away. */
  private readonly granted: readonly Grant[] | undefined;

  constructor(
    private readonly context: Context,
    readonly judged: Judged,
    /** Given for a version's copy, since `view` is always judged on the live page. */
    private mayView?: boolean,
  ) {
    this.principals = principalsOf(context.actor);
    this.isInOwnerGroup = judged.group !== null && this.principals.has(`group:${judged.group}`);
    this.gatherLocalRoles();
    this.granted = this.gatherGrants();
  }

  /**
   * Whether the actor is that principal here. Being a superuser makes nobody a member of a group or a holder of a
   * role.
   */
  is(principal: Principal): boolean {
    if (principal === 'ownerGroup') return this.isInOwnerGroup;
    return this.principals.has(principal) || (this.localRoles.size > 0 && this.localRoles.has(principal));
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
    if (!this.granted) return this.holders(permission).some(({ to }) => this.is(to));
    return this.granted.some((grant) => gives(grant, permission));
  }

  private gatherGrants(): Grant[] | undefined {
    const { levels } = this.judged;
    if (levels.some(({ states }) => states.length > 0)) return undefined;
    const granted: Grant[] = [];
    const take = (grant: Grant) => this.is(grant.to) && granted.push(grant);
    levels.forEach(({ grants }) => grants.forEach(take));
    return granted;
  }

  /** A grant may give a role to the holders of another, so this repeats until it finds no more. */
  private gatherLocalRoles(): void {
    const { levels } = this.judged;
    const mayChain = levels.some(({ grants }) => grants.some(givesRoles));
    let known: number;
    do {
      known = this.localRoles.size;
      levels.forEach((level) => this.gainRolesOf(level, mayChain));
    } while (mayChain && this.localRoles.size > known);
  }

  private gainRolesOf({ item, owner, grants, states }: Level, byGrants: boolean): void {
    const { id, groups } = this.context.actor;
    if (owner !== null && owner === id) this.gain('role:Owner', item);
    const gainAll = (roles?: readonly string[]) => roles?.forEach((role) => this.gain(`role:${role}`, item));
    if (byGrants) grants.forEach(({ to, roles }) => roles && this.is(to) && gainAll(roles));
    states.forEach(({ settings }) => groups?.forEach((group) => gainAll(own(settings.groupRoles, group))));
  }

  private gain(role: Principal, item: Id | null): void {
    if (!this.is(role)) this.localRoles.set(role, item);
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
  const live = judgeItem(context.site, page);
  return new Rights(context, judgeCopy(live, page, permissions, cut), new Rights(context, live).has('view'));
}
