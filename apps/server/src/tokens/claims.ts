import type { JWTPayload } from 'jose';
import { GalleyError, type Actor } from '#contracts';

export const badToken = (why: string) => new GalleyError('Unauthenticated', `The token is not valid: ${why}.`);

function namesIn(claims: JWTPayload, claim: string): string[] | undefined {
  const names = claims[claim];
  if (names === undefined || (Array.isArray(names) && names.every((name) => typeof name === 'string'))) return names;
  throw badToken(`its "${claim}" claim must be a list of names`);
}

export function actorOf(claims: JWTPayload, requireSites: boolean): Actor {
  const { sub: id } = claims;
  if (typeof id !== 'string' || !id || id.length > 256)
    throw badToken('its "sub" claim must name a user, in 1 to 256 characters');
  const sites = namesIn(claims, 'sites');
  if (requireSites && !sites) throw badToken('this server needs a "sites" claim, which lists the sites that it is for');
  return {
    id,
    groups: namesIn(claims, 'groups'),
    roles: namesIn(claims, 'roles'),
    superuser: claims.superuser === true,
    sites,
  };
}
