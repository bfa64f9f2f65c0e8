import type { FieldPatch } from '#contracts';
import { holdsValues, VALUE_PARTS, type ValuePart } from '#domain/model';
import type { Hashes, LongValueTable } from './long-value-table.js';

export interface JournalEvent {
  id: string;
  type: string;
  subject?: string;
  data: unknown;
  /** `data` as JSON, if that is known already. */
  readonly dataJson?: string;
}

type Values = Partial<Record<ValuePart, FieldPatch>>;

/**
 * `lead` is 1 if `data` leaves out the properties that it shares with the row's first event. `long` names the values that
 * stand in `long_values`.
 */
type Entry = [id: string, type: string, data: object, lead: 0 | 1, long?: Partial<Record<ValuePart, Hashes>>];

/** Nothing if the event holds no long value. */
function withLongValuesAside(event: JournalEvent, longValues: LongValueTable) {
  if (!holdsValues(event)) return undefined;
  let data: Values = event.data;
  let long: Entry[4];
  for (const part of VALUE_PARTS) {
    const aside = longValues.setAside(data[part] ?? {});
    if (!aside) continue;
    data = { ...data, [part]: aside.rest };
    long = { ...long, [part]: aside.hashes };
  }
  return long && { data, long };
}

/** The JSON of the properties that follow those of the lead; nothing if the data does not begin with all of those. */
function restAfter(lead: string, json: string): string | undefined {
  if (json === lead) return '{}';
  const end = lead.length - 1;
  // Comparing two slices is several times quicker than `startsWith`.
  return json[end] === ',' && json.slice(0, end) === lead.slice(0, end) ? `{${json.slice(end + 1)}` : undefined;
}

/** The events of one row as text. Those of a save all begin with the same id, language, version and transition. */
export function packEvents(run: readonly JournalEvent[], longValues: LongValueTable): string {
  let lead: string | undefined;
  let text = '';
  run.forEach((event, index) => {
    const aside = withLongValuesAside(event, longValues);
    const json = aside ? JSON.stringify(aside.data) : (event.dataJson ?? JSON.stringify(event.data));
    const rest = lead && restAfter(lead, json);
    if (index === 0 && !aside) lead = json;
    const long = aside ? `,${JSON.stringify(aside.long)}` : '';
    text += `${index ? ',' : ''}[${JSON.stringify(event.id)},${JSON.stringify(event.type)},${rest ?? json},${rest ? 1 : 0}${long}]`;
  });
  return `[${text}]`;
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
