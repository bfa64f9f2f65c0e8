type Json = Record<string, unknown>;

function areListsAlike(one: unknown[], other: unknown[]): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (!isWrittenAlike(one[index], other[index])) return false;
  return true;
}

function areObjectsAlike(one: Json, other: Json): boolean {
  const [keys, values] = [Object.keys(other), Object.values(other)];
  let index = 0;
  for (const key in one) if (key !== keys[index] || !isWrittenAlike(one[key], values[index++])) return false;
  return index === keys.length;
}

/**
 * Whether two plain values are equal, with their keys in the same order. Their JSON is then the same too, and asking this
 * is much quicker than writing that.
 */
export function isWrittenAlike(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return false;
  if (Array.isArray(one)) return Array.isArray(other) && areListsAlike(one, other);
  return !Array.isArray(other) && areObjectsAlike(one as Json, other as Json);
}
