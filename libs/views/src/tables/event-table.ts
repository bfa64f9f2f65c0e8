import type { CloudEvent, DomainEvent, Id, Time } from '#contracts';
import { inChunks, type Sql } from '../sql.js';
import type { LongValueTable } from './long-value-table.js';
import { packEvents, unpackEvents, type JournalEvent } from './packed-events.js';

/** Where an event stands in the log. */
export interface Stamp {
  position: number;
  time: Time;
  actor: string;
  commit: string;
}

/** A row: events of one commit that follow each other and are about the same item. `position` is the last one's. */
interface Run extends Stamp {
  subject: string | null;
  /**
   * The types of the run's events, each between spaces, so that a filter can pass over the run without parsing its
   * events.
   */
  types: string;
  events: string;
}

/** Gives an event, and an actor's id, as they are to be from now on. It gives back the very same event to leave it alone. */
export interface Reviser {
  event(event: DomainEvent, position: number): DomainEvent;
  user(id: string, position: number): string;
}

type Selection = 'all' | { type: string } | { subjects: readonly Id[] };

const LONGEST_RUN = 8;

/**
 * The log is cut into stretches of this many positions. The index of types says only which stretches hold each type,
 * so few saves add to it.
 */
const STRETCH = 128;

/** An event may be large, so few are held at a time. */
const CHUNKS = [8, 16];

const stretchOf = (position: number) => Math.floor(position / STRETCH);

const holds = (run: Run, types: readonly string[] | undefined) =>
  !types || types.some((type) => run.types.includes(` ${type} `));

/**
 * The site's events as this node has applied them, so that reading them needs no store. The events of one save share a
 * row, since a row for each would make saving an eighth slower.
 */
export class EventTable {
  /** The events of the commit that is being applied. */
  private open: { event: JournalEvent; stamp: Stamp }[] = [];
  private readonly indexedUpTo = new Map<string, number>();

  constructor(
    private readonly sql: Sql,
    private readonly site: Id,
    private readonly longValues: LongValueTable,
  ) {}

  *after(position: number, types?: readonly string[]): Iterable<CloudEvent> {
    const wanted = (event: CloudEvent) => event.position > position && (!types || types.includes(event.type));
    for (const [from, to] of types
      ? this.stretches(types, position, 'ASC')
      : [[position, Number.MAX_SAFE_INTEGER] as const]) {
      for (const run of this.runs(Math.max(from, position), to, 'ASC'))
        if (holds(run, types)) yield* this.unpack(run).filter(wanted);
    }
    for (const { event, stamp } of this.open) yield* [this.asCloudEvent(event, stamp)].filter(wanted);
  }

  /** Those between two positions, newest first. */
  *before(position: number, after: number, types?: readonly string[]): Iterable<CloudEvent> {
    const wanted = (event: CloudEvent) =>
      event.position < position && event.position > after && (!types || types.includes(event.type));
    const last = Math.min(position + LONGEST_RUN, Number.MAX_SAFE_INTEGER);
    for (const [from, to] of types ? this.stretches(types, last, 'DESC') : [[after, last] as const]) {
      if (to <= after) return;
      for (const run of this.runs(Math.max(from, after), Math.min(to, last), 'DESC')) {
        if (holds(run, types)) yield* this.unpack(run).filter(wanted).reverse();
      }
    }
  }

  *about(subject: Id, after: number, type?: string): Iterable<CloudEvent> {
    const wanted = (event: CloudEvent) => event.position > after && (type ?? event.type) === event.type;
    for (const run of this.runsAbout(subject, after, type)) yield* this.unpack(run).filter(wanted);
    for (const { event, stamp } of this.open)
      if (event.subject === subject) yield* [this.asCloudEvent(event, stamp)].filter(wanted);
  }

  /** Changes the selected events, those of the open commit included. Only an erasure does that. */
  *revise(reviser: Reviser, selection: Selection): Iterable<void> {
    for (const run of this.selectedRuns(selection)) {
      const before = this.unpack(run);
      const after = before.map((event) =>
        Object.assign({}, event, { data: reviser.event(event, event.position).data }),
      );
      const actor = reviser.user(run.actor, run.position);
      if (actor !== run.actor || after.some(({ data }, index) => data !== before[index]?.data))
        this.sql.run(
          'UPDATE events SET actor = ?, events = ? WHERE position = ?',
          actor,
          packEvents(after, this.longValues),
          run.position,
        );
      yield;
    }
    const subjects = selection !== 'all' && 'subjects' in selection ? new Set(selection.subjects) : undefined;
    const type = selection !== 'all' && 'type' in selection ? selection.type : undefined;
    for (const [index, { event, stamp }] of this.open.entries()) {
      if ((type ?? event.type) !== event.type || subjects?.has(event.subject ?? '') === false) continue;
      const { data } = reviser.event(this.asCloudEvent(event, stamp), stamp.position);
      // A copy, since the event itself is on its way to the log.
      this.open[index] = {
        event: { ...event, data },
        stamp: { ...stamp, actor: reviser.user(stamp.actor, stamp.position) },
      };
    }
  }

  stampAt(position: number): Stamp | undefined {
    const run = this.sql.one<Stamp>(
      'SELECT position, time, actor, "commit" FROM events WHERE position >= ? ORDER BY position LIMIT 1',
      position,
    );
    return run && position > 0 ? { ...run, position } : undefined;
  }

  add(event: JournalEvent, stamp: Stamp): void {
    this.open.push({ event, stamp });
  }

  /**
   * Groups a whole commit's events into rows. Doing it only here makes every node and every rebuild group them alike.
   */
  *endCommit(): Iterable<void> {
    let run: JournalEvent[] = [];
    for (const [index, { event, stamp }] of this.open.entries()) {
      run.push(event);
      const next = this.open[index + 1]?.event;
      if (next && next.subject === event.subject && run.length < LONGEST_RUN) continue;
      this.write(run, stamp);
      run = [];
      yield;
    }
    this.open = [];
  }

  /** Takes back all that follows the position. */
  rewind(position: number): void {
    this.open.length = this.open.findLastIndex(({ stamp }) => stamp.position <= position) + 1;
    this.indexedUpTo.clear();
  }

  private write(run: JournalEvent[], { position, commit, time, actor }: Stamp): void {
    const stretch = stretchOf(position);
    let types = ' ';
    for (const { type } of run) {
      types += `${type} `;
      if (this.indexedUpTo.get(type) === stretch) continue;
      this.sql.insert('INSERT OR IGNORE INTO event_types VALUES (?, ?)', type, stretch);
      this.indexedUpTo.set(type, stretch);
    }
    this.sql.insert(
      'INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?)',
      position,
      run[0]?.subject ?? null,
      commit,
      time,
      actor,
      types,
      packEvents(run, this.longValues),
    );
  }

  /**
   * The stretches that hold any of the types, from that position forwards or backwards. Each is given as `[after,
   * upTo]`.
   */
  private *stretches(
    types: readonly string[],
    position: number,
    order: 'ASC' | 'DESC',
  ): Iterable<readonly [number, number]> {
    const [nearest, step] =
      order === 'ASC'
        ? (['min(stretch) FROM event_types WHERE stretch >=', 1] as const)
        : (['max(stretch) FROM event_types WHERE stretch <=', -1] as const);
    for (let stretch = stretchOf(position); ; stretch += step) {
      const found = types.flatMap(
        (type) => this.sql.one<number>(`SELECT ${nearest} ? AND type = ?`, stretch, type) ?? [],
      );
      if (!found.length) return;
      stretch = found.reduce((a, b) => (step * a < step * b ? a : b));
      yield [stretch * STRETCH - 1, (stretch + 1) * STRETCH - 1];
    }
  }

  private *selectedRuns(selection: Selection): Iterable<Run> {
    if (selection === 'all') yield* this.runs(0, Number.MAX_SAFE_INTEGER, 'ASC');
    else if ('subjects' in selection) for (const subject of selection.subjects) yield* this.runsAbout(subject, 0);
    else
      for (const [from, to] of this.stretches([selection.type], 0, 'ASC'))
        for (const run of this.runs(from, to, 'ASC')) if (holds(run, [selection.type])) yield run;
  }

  private runsAbout(subject: Id, after: number, type?: string): Iterable<Run> {
    return inChunks<Run>(
      (last, limit) =>
        this.sql.all(
          `SELECT * FROM events WHERE subject = ? AND position > ? AND instr(types, ?) ORDER BY position LIMIT ${limit}`,
          subject,
          last?.position ?? after,
          type === undefined ? ' ' : ` ${type} `,
        ),
      CHUNKS,
    );
  }

  private runs(after: number, upTo: number, order: 'ASC' | 'DESC'): Iterable<Run> {
    return inChunks<Run>((last, limit) => {
      const range = !last ? [after, upTo] : order === 'ASC' ? [last.position, upTo] : [after, last.position - 1];
      return this.sql.all(
        `SELECT * FROM events WHERE position > ? AND position <= ? ORDER BY position ${order} LIMIT ${limit}`,
        ...range,
      );
    }, CHUNKS);
  }

  private unpack({ position, subject, commit, time, actor, events }: Run): CloudEvent[] {
    const run = unpackEvents(events, subject ?? undefined, this.longValues);
    return run.map((event, index) =>
      this.asCloudEvent(event, { position: position - run.length + 1 + index, commit, time, actor }),
    );
  }

  private asCloudEvent(
    { id, type, subject, data }: JournalEvent,
    { position, commit, time, actor }: Stamp,
  ): CloudEvent {
    const source = `/v1/sites/${this.site}`;
    // An event's type and data were written together, from one typed event.
    return {
      specversion: '1.0',
      id,
      source,
      type,
      ...(subject !== undefined && { subject }),
      time,
      position,
      commit,
      actor,
      data,
    } as CloudEvent;
  }
}
