import { randomUUID } from 'node:crypto';
import { EventWithJson, type StoredEvent } from '#event-log';

/** Node joins a UUID from some twenty pieces, and V8 keeps them all until the text is copied: 500 bytes in place of 60. */
const compactUuid = () => randomUUID().toLowerCase();

/** An event on its way to the log and the views. */
export function newEvent(type: string, data: object, dataJson: string | undefined): StoredEvent {
  const subject = 'id' in data ? (data.id as string) : undefined;
  return new EventWithJson({ id: compactUuid(), type, subject, data }, dataJson);
}
