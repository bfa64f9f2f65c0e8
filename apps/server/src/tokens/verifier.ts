import { decodeProtectedHeader, errors, jwtVerify, type JWTPayload, type JWTVerifyOptions } from 'jose';
import { LRUCache } from 'lru-cache';
import { ANONYMOUS, type Actor } from '#contracts';
import { actorOf, badToken } from './claims.js';
import type { IssuerKeys, KeySet } from './issuer-keys.js';

export interface Trust {
  /** Checks HS256 tokens. */
  secret?: Uint8Array;
  /** Checks all others. */
  issuer?: { keys: IssuerKeys; issuer?: string; audience?: string };
  requireSites: boolean;
}

interface Signed {
  payload: JWTPayload;
  keys?: KeySet;
}

const requiredClaims = ['sub', 'exp'];
const PUBLIC_KEY_ALGORITHMS = /^([RPE]S(256|384|512)|EdDSA|Ed25519)$/;

export function bearerOf(authorization: string): string {
  if (authorization.slice(0, 7).toLowerCase() === 'bearer ') return authorization.slice(7).trim();
  throw badToken('the header must read "Authorization: Bearer <token>"');
}

function algorithmOf(token: string): unknown {
  try {
    return decodeProtectedHeader(token).alg;
  } catch {
    throw badToken('it is not a JWT. "galley token" prints one');
  }
}

const mayBeNewKey = (error: unknown) =>
  error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWSSignatureVerificationFailed;

async function verifyWith(keys: KeySet, token: string, options: JWTVerifyOptions): Promise<Signed> {
  try {
    return { keys, payload: (await jwtVerify(token, keys.find, options)).payload };
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    // A token need not name its key, and during a rotation several fit.
    for await (const key of error) {
      try {
        return { keys, payload: (await jwtVerify(token, key, options)).payload };
      } catch (failure) {
        if (!mayBeNewKey(failure)) throw failure;
      }
    }
    throw new errors.JWSSignatureVerificationFailed();
  }
}

/** Tells who a token names. */
export class TokenVerifier {
  /** Checking a signature costs more than a whole read, and callers send the same token again and again. */
  private readonly verified = new LRUCache<string, { actor: Actor; expires: number; keys?: KeySet }>({
    max: 5000,
    maxSize: 4 << 20,
    sizeCalculation: (_, token) => token.length,
  });

  constructor(private readonly trust: Trust) {}

  /** No header means anonymous; a bad one is refused. */
  fromHeader(authorization: string | undefined): Actor | Promise<Actor> {
    return authorization === undefined ? ANONYMOUS : this.fromToken(bearerOf(authorization));
  }

  fromToken(token: string): Actor | Promise<Actor> {
    const known = this.verified.get(token);
    const isGood = known && Date.now() < Math.min(known.expires, known.keys?.trustedUntil ?? Infinity);
    return isGood ? known.actor : this.verify(token);
  }

  private async verify(token: string): Promise<Actor> {
    try {
      const { payload, keys } = await this.checkSignature(token);
      const actor = actorOf(payload, this.trust.requireSites);
      this.verified.set(token, { actor, expires: (payload.exp ?? 0) * 1000, keys });
      return actor;
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
      throw badToken(error instanceof errors.JWTExpired ? 'it has expired. Get a new one' : error.message);
    }
  }

  private async checkSignature(token: string): Promise<Signed> {
    const { secret, issuer } = this.trust;
    const algorithm = algorithmOf(token);
    if (secret && algorithm === 'HS256') return jwtVerify(token, secret, { algorithms: ['HS256'], requiredClaims });
    if (!issuer || typeof algorithm !== 'string' || !PUBLIC_KEY_ALGORITHMS.test(algorithm))
      throw badToken(`it must be signed with ${issuer ? "one of its issuer's keys" : 'HS256'}`);

    const { keys, ...expected } = issuer;
    const options = { ...expected, algorithms: [algorithm], requiredClaims };
    const { known } = keys;
    try {
      if (known) return await verifyWith(known, token, options);
    } catch (error) {
      if (!mayBeNewKey(error)) throw error;
    }
    return verifyWith(await keys.fetch(), token, options);
  }
}
