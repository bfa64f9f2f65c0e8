import { GalleyError, type FieldDefinition, type FieldPatch } from '#client';

/** What has been typed into each field, as text. */
export type Edits = ReadonlyMap<string, string>;

export function inputOf({ type }: FieldDefinition, value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' && type !== 'json' ? value : JSON.stringify(value, null, 2);
}

function valueFrom(name: string, { type }: FieldDefinition, text: string): unknown {
  if (type === 'string') return text || null;
  if (!text.trim()) return null;
  if (type === 'datetime' || type === 'reference') return text.trim();
  if (type === 'number' && Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    const detail = `must be ${type === 'number' ? 'a number' : 'valid JSON'}`;
    throw new GalleyError('ValidationFailed', `${name} ${detail}.`, { errors: [{ path: `fields.${name}`, detail }] });
  }
}

/** Only what was edited, so that a save leaves other people's fields alone. */
export function patchOf(fields: Record<string, FieldDefinition>, edits: Edits): FieldPatch {
  const edited = Object.entries(fields).flatMap(([name, field]) => {
    const text = edits.get(name);
    return text === undefined ? [] : [[name, valueFrom(name, field, text)] as const];
  });
  return Object.fromEntries(edited);
}
