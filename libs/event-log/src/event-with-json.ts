import type { StoredEvent } from './event-log.js';

/** An event that knows the JSON of its data. The log and the views both store that, and neither need write it again. */
export class EventWithJson implements StoredEvent {
  readonly id: string;
  readonly type: string;
  declare readonly subject?: string;
  declare readonly data: unknown;
  // Private, so that neither the event's own JSON nor a changed copy of the event holds it.
  readonly #dataJson: string | undefined;

  constructor({ id, type, subject, data }: StoredEvent, dataJson: string | undefined) {
    this.id = id;
    this.type = type;
    if (subject !== undefined) this.subject = subject;
    this.data = data;
    this.#dataJson = dataJson;
  }

  get dataJson(): string | undefined {
    return this.#dataJson;
  }
}
