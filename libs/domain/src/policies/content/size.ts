import { GalleyError, LIMITS, type Fields } from '#contracts';

/** JSON spends at most this many bytes on a character. */
const WORST_BYTES = 6;

export function requireWithinSize(fields: Fields): void {
  // Most content is far below the limit, and can be passed without serialising it.
  let atMost = 2;
  for (const name in fields) {
    const value = fields[name];
    atMost +=
      name.length +
      32 +
      (typeof value === 'string' ? value.length * WORST_BYTES : typeof value === 'object' ? Infinity : 0);
  }
  if (atMost <= LIMITS.versionBytes) return;
  const bytes = Buffer.byteLength(JSON.stringify(fields));
  if (bytes <= LIMITS.versionBytes) return;
  throw new GalleyError(
    'TooLarge',
    `The version would hold ${bytes} bytes of fields; the limit is ${LIMITS.versionBytes}.`,
  );
}
