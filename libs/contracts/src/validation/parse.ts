import { validateSync } from 'class-validator';
import { GalleyError, validationFailed, type FieldError } from '../errors.js';
import { compileRules, type CompiledRules } from './compiled-rules.js';
import { isRecord } from './json.js';

export type Contract<T extends object = object> = new () => T;

/** Brings a property's value to its stored form before class-validator judges it. What it cannot read, it leaves. */
export type Reader = (value: unknown, path: string, errors: FieldError[]) => unknown;

const declaredReaders = new Map<unknown, Map<string | symbol, Reader>>();
const compiled = new Map<Contract, { rules: CompiledRules; properties: Map<string, Reader | undefined> }>();

/** Checking stops once this many faults are known, so that a huge bad body is refused quickly. */
const ENOUGH_ERRORS = 100;

export function ReadWith(reader: Reader): PropertyDecorator {
  return (prototype, property) => {
    const readers = declaredReaders.get(prototype) ?? new Map<string | symbol, Reader>();
    declaredReaders.set(prototype, readers.set(property, reader));
  };
}

function readerOf(prototype: unknown, property: string): Reader | undefined {
  if (!prototype) return undefined;
  return declaredReaders.get(prototype)?.get(property) ?? readerOf(Object.getPrototypeOf(prototype), property);
}

function compile(contract: Contract) {
  const rules = compileRules(contract);
  const entry = {
    rules,
    properties: new Map(rules.properties.map((name) => [name, readerOf(contract.prototype, name)])),
  };
  compiled.set(contract, entry);
  return entry;
}

export const pathTo = (path: string, key: string | number): string =>
  (path ? `${path}.` : '') + String(key).slice(0, 130);

/**
 * Builds the instance by hand: class-transformer would copy all content, and it and class-validator's whitelist both
 * trip over keys such as `constructor`.
 */
export function read<T extends object>(contract: Contract<T>, plain: unknown, path: string, errors: FieldError[]): T {
  const instance = new contract();
  if (errors.length >= ENOUGH_ERRORS) return instance;
  if (!isRecord(plain)) {
    errors.push({ path, detail: 'must be an object' });
    return instance;
  }
  const { rules, properties } = compiled.get(contract) ?? compile(contract);
  for (const key of Object.keys(plain)) {
    const value = plain[key];
    if (value === undefined) continue;
    if (properties.has(key)) {
      const reader = value === null ? undefined : properties.get(key);
      Reflect.set(instance, key, reader ? reader(value, pathTo(path, key), errors) : value);
    } else if (errors.length < ENOUGH_ERRORS) {
      const known = [...properties.keys()].join(', ');
      errors.push({ path: pathTo(path, key), detail: `is not known here (known: ${known})` });
    }
  }
  if (rules.passes(instance)) return instance;
  for (const { property, constraints = {} } of validateSync(instance, { stopAtFirstError: true })) {
    const given = Reflect.get(instance, property) !== undefined;
    errors.push({
      path: pathTo(path, property),
      detail: given ? Object.values(constraints).join(', and ') : 'is required',
    });
  }
  return instance;
}

/** Checks a body against its contract, and gives it in its stored spelling. */
export function parse<T extends object>(contract: Contract<T>, plain: unknown): T {
  const errors: FieldError[] = [];
  const instance = read(contract, plain, '', errors);
  if (errors.length) throw validationFailed(errors);
  return instance;
}

export function requireAtMost(limit: number, count: number, path: string): void {
  if (count > limit) throw new GalleyError('TooLarge', `${path} has ${count} entries; the limit is ${limit}.`);
}
