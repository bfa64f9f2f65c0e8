const PIECE_CHARACTERS = 64 * 1024;

/** About how many characters a value takes as JSON. It stops counting soon after `most`. */
export function sizeOf(value: unknown, most = Infinity): number {
  if (typeof value === 'string') return value.length + 3;
  let size = 16;
  if (typeof value !== 'object' || value === null) return size;
  if (Array.isArray(value)) {
    for (const part of value) if ((size += sizeOf(part, most - size)) > most) break;
  } else {
    for (const key in value) if ((size += sizeOf(value[key as keyof object], most - size)) > most) break;
  }
  return size;
}

function* partsOf(value: unknown): Iterable<string> {
  if (typeof value !== 'object' || value === null || sizeOf(value, PIECE_CHARACTERS) <= PIECE_CHARACTERS) {
    yield JSON.stringify(value ?? null);
    return;
  }
  const isList = Array.isArray(value);
  const entries: Iterable<[number | string, unknown]> = isList ? value.entries() : Object.entries(value);
  let comma = '';
  yield isList ? '[' : '{';
  for (const [key, entry] of entries) {
    if (!isList && entry === undefined) continue;
    yield isList ? comma : `${comma}${JSON.stringify(key)}:`;
    yield* partsOf(entry);
    comma = ',';
  }
  yield isList ? ']' : '}';
}

/** What `JSON.stringify` gives for plain data, in pieces, so that the caller can pause between them. */
export function* jsonPieces(value: unknown): Iterable<Buffer> {
  let piece = '';
  for (const part of partsOf(value)) {
    if ((piece += part).length < PIECE_CHARACTERS) continue;
    yield Buffer.from(piece);
    piece = '';
  }
  if (piece) yield Buffer.from(piece);
}
