import { isDeepStrictEqual } from 'node:util';
import { own, type FieldDefinition, type FieldPatch, type Fields, type TypeDefinition } from '#contracts';

export const sameValue = (a: unknown, b: unknown): boolean =>
  a === b || (typeof a === 'object' && isDeepStrictEqual(a, b));

export const isEmpty = (value: unknown): boolean => value === undefined || value === '';

export function fieldsWhere(type: TypeDefinition, test: (field: FieldDefinition) => unknown): string[] {
  const names: string[] = [];
  for (const name in type.fields) {
    const field = type.fields[name];
    if (field && test(field)) names.push(name);
  }
  return names;
}

/** A path field is unique too: among the pages beside its own, whatever their type. */
export const isUnique = ({ unique, path }: FieldDefinition): boolean => unique !== undefined || path === true;

export const pathFieldOf = (type: TypeDefinition): string | undefined => fieldsWhere(type, ({ path }) => path)[0];

export function patched(fields: Fields, patch: FieldPatch): Fields {
  const result: Fields = {};
  for (const name in fields) {
    const value = Object.hasOwn(patch, name) ? patch[name] : fields[name];
    if (value !== null) result[name] = value;
  }
  for (const name in patch) if (!Object.hasOwn(fields, name) && patch[name] !== null) result[name] = patch[name];
  return result;
}

export function changedFields(from: Fields, to: Fields): string[] {
  const names: string[] = [];
  if (from === to) return names;
  for (const name in from) if (!sameValue(from[name], own(to, name))) names.push(name);
  for (const name in to) if (!Object.hasOwn(from, name) && to[name] !== undefined) names.push(name);
  return names;
}

/** The patch that gives those fields the values that they have in `source`. */
export function valuesOf(source: Fields, names: readonly string[]): FieldPatch {
  const patch: FieldPatch = {};
  for (const name of names) patch[name] = own(source, name) ?? null;
  return patch;
}

export const patchBetween = (from: Fields, to: Fields): FieldPatch => valuesOf(to, changedFields(from, to));

/** `fields`, with those named taken from `source`. */
export const withValuesOf = (fields: Fields, source: Fields, names: readonly string[]): Fields =>
  names.length ? patched(fields, valuesOf(source, names)) : fields;
