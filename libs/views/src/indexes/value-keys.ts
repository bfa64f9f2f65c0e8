// A key is a value written as text, so that comparing keys compares values: in JavaScript, and in SQLite alike.
import type { FieldDefinition, FieldType, Language } from '#contracts';
import { foldText, isEmpty } from '#domain/model';

/** The key of an empty value. No other value has it. */
export const EMPTY = '';
/** Greater than any key. */
export const BEYOND = '\uffff';

/** Indexes and cursors hold only this much of a key. */
export const LONGEST_KEY = 200;

export const cut = (key: string): string => (key.length > LONGEST_KEY ? key.slice(0, LONGEST_KEY) : key);
/** Whether values with different keys may share this one in an index. */
export const mayBeCut = (key: string): boolean => key.length >= LONGEST_KEY;
/** The least key that is greater than this one. */
export const justAfter = (key: string): string => `${key}\0`;

/** The type of a field's values, or of its entries if it is a list. */
export const entryTypeOf = ({ type, of }: FieldDefinition): FieldType => (of ? entryTypeOf(of) : type);

/** Text without its case or Unicode form. Both Greek sigmas become one, since a prefix ends where its word does not. */
export const folded = (text: string, language: Language): string => foldText(text, language).replaceAll('ς', 'σ');

/** JavaScript and SQLite order the characters from here on differently, so each is spelled out in ones before it. */
const HIGH_CHARACTER = /[\ud7ff-\u{10ffff}]/gu;
const spelledOut = (character: string) => `\ud7ff${(character.codePointAt(0) ?? 0).toString(16).padStart(6, '0')}`;

/** ASCII without capitals is its own key in every language. Most tags and slugs are of this kind. */
const PLAIN = /^[ -@[-~]*$/;

/** An accent is set apart from its letter, so that "éclair" sorts before "fig", and not after "zebra". */
const textKey = (text: string, language: Language) =>
  PLAIN.test(text) ? text : folded(text, language).normalize('NFD').replace(HIGH_CHARACTER, spelledOut);

const bytes = Buffer.alloc(8);

/** The bits of a positive number sort as the number does. Those of a negative one do when they are all flipped. */
export function numberKey(value: number): string {
  bytes.writeDoubleBE(Math.abs(value));
  if (value >= 0) return `1${bytes.toString('hex')}`;
  for (const [index, byte] of bytes.entries()) bytes[index] = ~byte;
  return `0${bytes.toString('hex')}`;
}

/** Objects and JSON cannot be compared, so their key says only that there is a value. */
export function keyOf(type: FieldType, value: unknown, language: Language): string {
  if (isEmpty(value) || value === null) return EMPTY;
  if (typeof value === 'string' && type !== 'json') return type === 'string' ? textKey(value, language) : value;
  if (typeof value === 'number' && type === 'number') return numberKey(value);
  return value === false && type === 'boolean' ? '0' : '1';
}

/** The entries of a list, or else the value alone. Empty ones are left out. */
export function entriesOf(field: FieldDefinition, value: unknown): unknown[] {
  const { of } = field;
  if (of && Array.isArray(value)) return value.flatMap((entry) => entriesOf(of, entry));
  return isEmpty(value) || value === null ? [] : [value];
}

/** The key of each entry; none for an empty value. */
export function keysOf(field: FieldDefinition, value: unknown, language: Language): string[] {
  if (!field.of) return isEmpty(value) || value === null ? [] : [keyOf(field.type, value, language)];
  const type = entryTypeOf(field);
  return entriesOf(field, value).map((entry) => keyOf(type, entry, language));
}
