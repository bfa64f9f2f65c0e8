import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { StartupError } from '#engine';

/** HS256 asks for a key as long as its hash. */
const SHORTEST = 32;

function readOrCreate(folder: string, file: string): string {
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // Written aside and then linked, so that two processes that start together agree on one whole secret.
    const draft = `${file}.${process.pid}`;
    writeFileSync(draft, randomBytes(SHORTEST).toString('hex'), { mode: 0o600, flush: true });
    try {
      linkSync(draft, file);
    } catch (error) {
      if (!existsSync(file)) throw error;
    } finally {
      rmSync(draft);
    }
  }
  return readFileSync(file, 'utf8').trim();
}

/** `GALLEY_JWT_SECRET`, or else a random secret that is kept in the data folder. */
export function loadSecret(data: string, given = process.env.GALLEY_JWT_SECRET): Uint8Array {
  const file = join(data, 'jwt-secret');
  let secret: Buffer;
  try {
    secret = Buffer.from(given ?? readOrCreate(data, file));
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? String(error.code) : String(error);
    throw new StartupError(
      `The data folder ${resolve(data)} cannot be written (${code}). Mend that, or choose another with --data.`,
    );
  }
  if (secret.length >= SHORTEST) return secret;
  throw new StartupError(
    `${given === undefined ? file : 'GALLEY_JWT_SECRET'} must hold at least ${SHORTEST} bytes. Make one with: openssl rand -hex 32`,
  );
}
