// The forms in which people write times and languages, each brought to the one form that Galley stores.
const TIME = /^(\d{4}-\d\d-\d\d)[Tt ](\d\d:\d\d):(\d\d)(?:\.(\d+))?(?:([Zz])|([+-]\d\d):?(\d\d))?$/;
const LANGUAGE = /^[a-z]{2,8}(-[a-z0-9]{1,8}){0,8}$/;

/** The time in UTC to the millisecond, a form that sorts as text; `undefined` if it is no time or has no offset. */
export function canonicalTime(value: unknown): string | undefined {
  const [, day, minute, second, fraction = '', utc, offsetHours, offsetMinutes] =
    (typeof value === 'string' && TIME.exec(value)) || [];
  if (!day || !minute || !second || !(utc ?? offsetHours)) return undefined;
  const seconds = second === '60' ? '59.999' : `${second}.${fraction.padEnd(3, '0').slice(0, 3)}`;
  const local = `${day}T${minute}:${seconds}`;
  // Date rolls 30 February over into March, so see that the text survives the round trip.
  const asIfUtc = inUtc(`${local}Z`);
  if (asIfUtc !== `${local}Z`) return undefined;
  return offsetHours ? inUtc(`${local}${offsetHours}:${offsetMinutes ?? '00'}`) : asIfUtc;
}

function inUtc(text: string): string | undefined {
  const time = new Date(text);
  const year = time.getUTCFullYear();
  return year >= 0 && year <= 9999 ? time.toISOString() : undefined;
}

export function whyNoTime(value: unknown): string {
  const parts = typeof value === 'string' ? TIME.exec(value) : null;
  return parts && !parts[5] && !parts[6]
    ? 'is ambiguous without an offset: add Z for UTC, or one such as +01:00'
    : 'must be an RFC 3339 time, such as 2030-01-31T09:00:00Z';
}

/** `DE_at` becomes `de-AT`, and `zh-hant` becomes `zh-Hant`. */
export function canonicalLanguage(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  const lower = value.toLowerCase().replaceAll('_', '-');
  if (!LANGUAGE.test(lower)) return undefined;
  let inExtension = false;
  return lower.replace(/(?<=-)[a-z0-9]+/g, (subtag) => {
    inExtension ||= subtag.length === 1;
    if (inExtension) return subtag;
    if (subtag.length === 2) return subtag.toUpperCase();
    return subtag.length === 4 ? subtag.charAt(0).toUpperCase() + subtag.slice(1) : subtag;
  });
}
