import { invalid, type Grant, type Scope, type SiteSettings } from '#contracts';

/** Whoever holds one of these on an item also holds `read` there. */
export const WORKING_PERMISSIONS = ['create', 'edit', 'move', 'delete', 'publish', 'administer'];

/** A grant of any of these also grants `view`, and without `view` none of them holds. */
export const ITEM_PERMISSIONS = ['view', 'read', ...WORKING_PERMISSIONS];

export const BUILT_IN_PERMISSIONS = [...ITEM_PERMISSIONS, 'subscribe'];

export { IMPLICIT_ROLES } from '#contracts';

export const DEFAULT_SCOPE: Scope = 'pageAndDescendants';

/** The least and greatest depth below its page that a grant reaches. */
const REACH: Record<Scope, readonly [number, number]> = {
  page: [0, 0],
  children: [1, 1],
  pageAndChildren: [0, 1],
  descendants: [1, Infinity],
  pageAndDescendants: [0, Infinity],
};

export function reaches({ scope = DEFAULT_SCOPE }: Grant, depth: number): boolean {
  const [least, greatest] = REACH[scope];
  return least <= depth && depth <= greatest;
}

export function gives({ permissions = [] }: Grant, permission: string): boolean {
  return permission === 'view'
    ? permissions.some((one) => ITEM_PERMISSIONS.includes(one))
    : permissions.includes(permission);
}

const PUBLIC: Grant = { to: 'role:Anonymous', permissions: ['view'] };

export const siteGrants = ({ public: isPublic, grants }: SiteSettings): Grant[] =>
  isPublic ? grants.concat(PUBLIC) : grants;

export function checkedSiteGrants(grants: readonly Grant[]): Grant[] {
  return grants.map(({ scope = DEFAULT_SCOPE, ...grant }, index) => {
    if (scope !== DEFAULT_SCOPE)
      throw invalid(`grants.${index}.scope`, "cannot narrow a site's grant, which covers everything");
    return grant;
  });
}

export function checkedPageGrants(grants: readonly Grant[]): Grant[] {
  return grants.map(({ scope = DEFAULT_SCOPE, ...grant }, index) => {
    if (grant.permissions?.includes('subscribe')) {
      throw invalid(`grants.${index}.permissions`, 'cannot hold subscribe, which is granted only site-wide');
    }
    return { ...grant, scope };
  });
}
