import type { FieldPatch } from '#contracts';
import { holdsValues, VALUE_PARTS, type ValuePart } from '#domain/model';
import type { Hashes, LongValueTable } from './long-value-table.js';

export interface JournalEvent {
  id: string;
  type: string;
  subject?: string;
  data: unknown;
}

type Values = Partial<Record<ValuePart, FieldPatch>>;

/**
 * `lead` is 1 if `data` leaves out the properties that it shares with the row's first event. `long` names the values that
 * stand in `long_values`.
 */
type Entry = [id: string, type: string, data: object, lead: 0 | 1, long?: Partial<Record<ValuePart, Hashes>>];

function withLongValuesAside(
  { type, data }: JournalEvent,
  longValues: LongValueTable,
): [data: unknown, long: Entry[4]] {
  let long: Entry[4];
  for (const part of holdsValues({ type }) ? VALUE_PARTS : []) {
    const aside = longValues.setAside((data as Values)[part] ?? {});
    if (!aside) continue;
    data = { ...(data as Values), [part]: aside.rest };
    long = { ...long, [part]: aside.hashes };
  }
  return [data, long];
}

/** What follows `lead` in the JSON of an object, as an object of its own; nothing if the JSON begins otherwise. */
function restAfter(lead: string, json: string): string | undefined {
  // In Node 20 this is several times as quick as `startsWith`.
  if (json.slice(0, lead.length) !== lead) return undefined;
  return json[lead.length] === ',' ? `{${json.slice(lead.length + 1)}` : json[lead.length] === '}' ? '{}' : undefined;
}

/** The events of one row as text. Those of a save all begin with the same id, language, version and transition. */
export function packEvents(run: readonly JournalEvent[], longValues: LongValueTable): string {
  let lead: string | undefined;
  const entries = run.map((event, index) => {
    const start = `[${JSON.stringify(event.id)},${JSON.stringify(event.type)}`;
    if (lead !== undefined && event.data === run[0]?.data) return `${start},{},1]`;
    const [data, long] = withLongValuesAside(event, longValues);
    const json = JSON.stringify(data);
    const rest = lead === undefined ? undefined : restAfter(lead, json);
    if (index === 0 && !long) lead = json.slice(0, -1);
    return `${start},${rest ?? json},${rest ? 1 : 0}${long ? `,${JSON.stringify(long)}]` : ']'}`;
  });
  return `[${entries.join()}]`;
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
