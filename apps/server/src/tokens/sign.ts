import { SignJWT } from 'jose/jwt/sign';
import type { Actor } from '#contracts';

export function signToken(
  secret: Uint8Array,
  { id, ...claims }: Actor & { id: string },
  hours: number,
): Promise<string> {
  return new SignJWT(claims)
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
    .setSubject(id)
    .setExpirationTime(`${hours}h`)
    .sign(secret);
}
