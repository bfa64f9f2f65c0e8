import {
  canonicalTime,
  ID_PATTERN,
  invalid,
  OPERATORS,
  whyNoTime,
  type Comparand,
  type FieldType,
  type Language,
  type Operator,
  type Where,
} from '#contracts';
import type { ContentType } from '#domain';
import { entriesOf, entryTypeOf, folded, keyOf } from '../../indexes/value-keys.js';
import type { ShownItem } from '../lens.js';
import { keysIn, requireField, type QueryField } from './query-fields.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A URL holds only text, so text is read as the field's type. */
function readAs(type: FieldType, given: Comparand, path: string): Comparand {
  switch (type) {
    case 'number': {
      const value = typeof given === 'string' && NUMBER.test(given) ? Number(given) : given;
      if (Number.isFinite(value)) return value;
      throw invalid(path, 'must be a number');
    }
    case 'boolean':
      if (['true', 'false'].includes(String(given))) return String(given) === 'true';
      throw invalid(path, 'must be true or false');
    case 'datetime': {
      const time = canonicalTime(given);
      if (time !== undefined) return time;
      throw invalid(path, `${whyNoTime(given)} (write + as %2B in a URL)`);
    }
    case 'reference':
      if (typeof given === 'string' && ID_PATTERN.test(given)) return given;
      throw invalid(path, "must be an item's id");
    case 'string':
      if (typeof given === 'string') return given;
      throw invalid(path, 'must be text');
    default:
      throw invalid(path, `cannot compare values of the type ${type}: only "exists" can test them`);
  }
}

/** One operator on one field. */
export class Condition {
  private readonly type: FieldType;
  private readonly values: Comparand[];
  private readonly keys = new Map<Language, string[]>();

  constructor(
    readonly field: QueryField,
    readonly operator: Operator,
    readonly operand: Comparand | Comparand[],
    path: string,
  ) {
    this.type = entryTypeOf(field.definition);
    if (operator === 'startsWith' && this.type !== 'string' && this.type !== 'reference')
      throw invalid(path, `is only for text, and ${field.name} holds values of the type ${this.type}`);
    const given = Array.isArray(operand) ? operand : [operand];
    this.values = operator === 'exists' ? [] : given.map((value) => readAs(this.type, value, path));
  }

  /** The keys of the values that it compares with. Letter case, and so a key, depends on the language of the item. */
  keysFor(language: Language): string[] {
    let keys = this.keys.get(language);
    if (!keys) this.keys.set(language, (keys = this.values.map((value) => keyOf(this.type, value, language))));
    return keys;
  }

  holdsFor(shown: ShownItem): boolean {
    const held = keysIn(this.field, shown);
    const wanted = this.keysFor(shown.language);
    const key = wanted[0] ?? '';
    switch (this.operator) {
      case 'exists':
        return held.length > 0 === this.operand;
      case 'eq':
      case 'in':
        return held.some((one) => wanted.includes(one));
      case 'ne':
        return !held.includes(key);
      case 'lt':
        return held.some((one) => one < key);
      case 'lte':
        return held.some((one) => one <= key);
      case 'gt':
        return held.some((one) => one > key);
      case 'gte':
        return held.some((one) => one >= key);
      case 'startsWith':
        return (
          held.some((one) => one.startsWith(key)) && (this.type !== 'string' || this.startsWithWholeLetters(shown))
        );
    }
  }

  /** A key holds "é" as "e" and an accent, but "é" does not start with "e". */
  private startsWithWholeLetters(shown: ShownItem): boolean {
    const start = folded(String(this.operand), shown.language);
    const entries = entriesOf(this.field.definition, this.field.valueIn(shown));
    return entries.some((entry) => folded(String(entry), shown.language).startsWith(start));
  }
}

export function conditionsOf(where: Where = {}, type: ContentType | undefined): Condition[] {
  const conditions: Condition[] = [];
  for (const [name, given] of Object.entries(where)) {
    const path = `where.${name.slice(0, 130)}`;
    const field = requireField(type, name, path);
    if (typeof given !== 'object') {
      conditions.push(new Condition(field, 'eq', given, path));
      continue;
    }
    for (const operator of OPERATORS) {
      const operand = given[operator];
      if (operand !== undefined) conditions.push(new Condition(field, operator, operand, `${path}.${operator}`));
    }
  }
  return conditions;
}
