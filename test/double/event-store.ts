import { EventEmitter } from 'node:events';

export interface ProposedEvent {
  id: string;
  type: string;
  contentType: string;
  data: Uint8Array;
  metadata: Uint8Array;
}

export interface KeptEvent extends ProposedEvent {
  stream: string;
  revision: number;
  /** Like the server's byte offsets, it rises with gaps. */
  position: number;
  created: number;
}

/** A revision, with -1 for no stream. */
export type Expectation = number | 'any' | 'stream_exists';

export type AppendOutcome = { written: true; last?: KeptEvent } | { written: false; head: number };

/** What the server counts against `MaxAppendSize`. */
export const sizeOf = ({ data, metadata, type }: ProposedEvent) => data.length + metadata.length + 2 * type.length;

/** The events of the double, in memory, with the server's rules for expected revisions and repeated appends. */
export class EventStore extends EventEmitter<{ appended: [] }> {
  readonly all: KeptEvent[] = [];
  private readonly streams = new Map<string, KeptEvent[]>();
  private readonly byId = new Map<string, KeptEvent>();
  private end = 0;

  constructor() {
    super();
    this.setMaxListeners(0);
  }

  stream(name: string): readonly KeptEvent[] {
    return this.streams.get(name) ?? [];
  }

  append(stream: string, expected: Expectation, events: ProposedEvent[]): AppendOutcome {
    const kept = this.stream(stream);
    const head = kept.length - 1;
    const refused = { written: false, head } as const;

    if (typeof expected === 'number') {
      if (expected === head) return this.write(stream, events);
      // Only ids are compared, never payloads.
      const isRepeat = events.length > 0 && events.every(({ id }, index) => kept[expected + 1 + index]?.id === id);
      return isRepeat ? { written: true, last: kept[expected + events.length] } : refused;
    }
    if (expected === 'stream_exists' && head < 0) return refused;
    const known = events.map(({ id }) => this.byId.get(`${id} ${stream}`));
    if (!known[0]) return this.write(stream, events);
    return known.every(Boolean) ? { written: true, last: known.at(-1) } : refused;
  }

  /** Forgets all but the first `count` events, as a restore from a backup does. */
  rewind(count: number): void {
    for (const { id, stream } of this.all.splice(count)) {
      this.streams.get(stream)?.pop();
      this.byId.delete(`${id} ${stream}`);
    }
  }

  private write(stream: string, events: ProposedEvent[]): AppendOutcome {
    const kept = this.streams.get(stream) ?? [];
    this.streams.set(stream, kept);
    for (const proposed of events) {
      const event = { ...proposed, stream, revision: kept.length, position: this.end, created: Date.now() };
      this.end += sizeOf(event) + 100;
      kept.push(event);
      this.all.push(event);
      this.byId.set(`${event.id} ${stream}`, event);
    }
    this.emit('appended');
    return { written: true, last: kept.at(-1) };
  }
}
