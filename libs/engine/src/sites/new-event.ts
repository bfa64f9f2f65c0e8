import { randomUUID } from 'node:crypto';
import type { StoredEvent } from '#event-log';

/** Node joins a UUID from some twenty pieces, and V8 keeps them all until the text is copied: 500 bytes in place of 60. */
const compactUuid = () => randomUUID().toLowerCase();

/** An event on its way to the log and the views. Both store its data as JSON, which is written only once for them. */
export class NewEvent implements StoredEvent {
  readonly id = compactUuid();
  readonly type: string;
  readonly subject: string | undefined;
  readonly data: object;
  // Private, so that neither the event's own JSON nor a changed copy of the event holds it.
  readonly #dataJson: string | undefined;

  constructor(type: string, data: object, dataJson: string | undefined) {
    this.type = type;
    this.subject = 'id' in data ? (data.id as string) : undefined;
    this.data = data;
    this.#dataJson = dataJson;
  }

  get dataJson(): string | undefined {
    return this.#dataJson;
  }
}
