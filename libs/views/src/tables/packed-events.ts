import type { FieldPatch } from '#contracts';
import { holdsValues, VALUE_PARTS, type ValuePart } from '#domain/model';
import type { Hashes, LongValueTable } from './long-value-table.js';

export interface JournalEvent {
  id: string;
  type: string;
  subject?: string;
  data: unknown;
}

type Data = Record<string, unknown>;
type Values = Partial<Record<ValuePart, FieldPatch>>;

/**
 * `lead` is 1 if `data` leaves out the properties that it shares with the row's first event. `long` names the values that
 * stand in `long_values`.
 */
type Entry = [id: string, type: string, data: object, lead: 0 | 1, long?: Partial<Record<ValuePart, Hashes>>];

function withLongValuesAside({ type, data }: JournalEvent, longValues: LongValueTable): [data: Data, long: Entry[4]] {
  let long: Entry[4];
  for (const part of holdsValues({ type }) ? VALUE_PARTS : []) {
    const aside = longValues.setAside((data as Values)[part] ?? {});
    if (!aside) continue;
    data = { ...(data as Values), [part]: aside.rest };
    long = { ...long, [part]: aside.hashes };
  }
  return [data as Data, long];
}

const isData = (value: unknown): value is Data => typeof value === 'object' && value !== null;

/** JSON leaves out what is `undefined`, and an event must be packed alike before and after it has been in the log. */
const keysOf = (data: Data) => Object.keys(data).filter((key) => data[key] !== undefined);

function haveSameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isData(a) || !isData(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const [keys, others] = [keysOf(a), keysOf(b)];
  return keys.length === others.length && keys.every((key, at) => key === others[at] && haveSameJson(a[key], b[key]));
}

/** The properties of `data` that follow those of the lead; nothing if `data` does not begin with all of those. */
function restAfter(lead: { data: Data; keys: string[] }, data: Data): Data | undefined {
  const rest: Data = {};
  if (data === lead.data) return rest;
  let at = 0;
  for (const key in data) {
    const value = data[key];
    if (value === undefined) continue;
    if (at === lead.keys.length) rest[key] = value;
    else if (key !== lead.keys[at++] || !haveSameJson(value, lead.data[key])) return undefined;
  }
  return at === lead.keys.length ? rest : undefined;
}

/** The events of one row as text. Those of a save all begin with the same id, language, version and transition. */
export function packEvents(run: readonly JournalEvent[], longValues: LongValueTable): string {
  let lead: { data: Data; keys: string[] } | undefined;
  const entries = run.map((event, index): Entry => {
    const [data, long] = withLongValuesAside(event, longValues);
    const rest = lead && restAfter(lead, data);
    if (index === 0 && !long) lead = { data, keys: keysOf(data) };
    const entry: Entry = [event.id, event.type, rest ?? data, rest ? 1 : 0];
    if (long) entry.push(long);
    return entry;
  });
  return JSON.stringify(entries);
}

export function unpackEvents(text: string, subject: string | undefined, longValues: LongValueTable): JournalEvent[] {
  const entries = JSON.parse(text) as Entry[];
  // Parsed anew for each event, so that no two share an object.
  const first = entries.length > 1 ? JSON.stringify(entries[0]?.[2]) : '{}';
  return entries.map(([id, type, rest, lead, long]) => {
    const data: Values = lead ? Object.assign(JSON.parse(first) as object, rest) : rest;
    for (const part of long ? VALUE_PARTS : []) longValues.putBack(data[part] ?? {}, long?.[part] ?? {});
    return { id, type, subject, data };
  });
}
