import { errors, jwtVerify, type JWTPayload } from 'jose';
import { LRUCache } from 'lru-cache';
import { ANONYMOUS, GalleyError, type Actor } from '#contracts';

const badToken = (why: string) =>
  new GalleyError('Unauthenticated', `The token is not valid: ${why}. "galley token" prints a new one.`);

function namesIn(claims: JWTPayload, claim: string): string[] | undefined {
  const names = claims[claim];
  if (names === undefined || (Array.isArray(names) && names.every((name) => typeof name === 'string'))) return names;
  throw badToken(`its "${claim}" claim must be a list of names`);
}

function actorOf(claims: JWTPayload): Actor {
  const { sub: id } = claims;
  if (typeof id !== 'string' || !id || id.length > 256)
    throw badToken('its "sub" claim must name a user, in 1 to 256 characters');
  return {
    id,
    groups: namesIn(claims, 'groups'),
    roles: namesIn(claims, 'roles'),
    superuser: claims.superuser === true,
    sites: namesIn(claims, 'sites'),
  };
}

/** Tells who a token names. */
export class TokenVerifier {
  /** Checking a signature costs more than a whole read, and callers send the same token again and again. */
  private readonly verified = new LRUCache<string, { actor: Actor; expires: number }>({
    max: 5000,
    maxSize: 4 << 20,
    sizeCalculation: (_, token) => token.length,
  });

  constructor(private readonly secret: Uint8Array) {}

  /** No header means anonymous; a bad one is refused. */
  fromHeader(authorization: string | undefined): Actor | Promise<Actor> {
    if (authorization === undefined) return ANONYMOUS;
    if (authorization.slice(0, 7).toLowerCase() !== 'bearer ')
      throw badToken('the header must read "Authorization: Bearer <token>"');
    return this.fromToken(authorization.slice(7).trim());
  }

  fromToken(token: string): Actor | Promise<Actor> {
    const known = this.verified.get(token);
    return known && Date.now() < known.expires ? known.actor : this.verify(token);
  }

  private async verify(token: string): Promise<Actor> {
    try {
      const { payload } = await jwtVerify(token, this.secret, {
        algorithms: ['HS256'],
        requiredClaims: ['sub', 'exp'],
      });
      const actor = actorOf(payload);
      this.verified.set(token, { actor, expires: (payload.exp ?? 0) * 1000 });
      return actor;
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
      throw badToken(error instanceof errors.JWTExpired ? 'it has expired' : error.message);
    }
  }
}
