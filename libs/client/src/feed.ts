import { createParser } from 'eventsource-parser';
import type { CloudEvent, EventType } from '#contracts';
import { GalleyError } from '#contracts/plain';
import type { Connection } from './connection.js';
import { isGalleyError, notGalley, refusalOf } from './problems.js';
import { Attempt, backOff } from './waiting.js';

export interface FollowOptions<T extends EventType = EventType> {
  /** The position to start after; by default the feed starts with the site's first event. */
  after?: number;
  /** Only events of these types. */
  types?: readonly T[];
  /** Ends the loop, without an error. */
  signal?: AbortSignal;
  /** Called each time that the stream opens. */
  onOpen?: () => void;
  /** Called each time that the stream breaks or cannot be opened. The client goes on trying. */
  onBreak?: (error: GalleyError) => void;
}

/** The data of each message. Nothing is read ahead of the caller, so a slow one holds the server back, not memory. */
async function* messagesOf(connection: Connection, attempt: Attempt, body: ReadableStream<Uint8Array>) {
  const arrived: string[] = [];
  const parser = createParser({ onEvent: ({ data }) => void arrived.push(data) });
  const decoder = new TextDecoder();
  const reader = body.getReader();
  for (;;) {
    const { done, value } = await connection.receive(attempt, reader.read());
    if (done) throw new GalleyError('Unavailable', 'The stream has ended.');
    parser.feed(decoder.decode(value, { stream: true }));
    yield* arrived.splice(0);
  }
}

export async function* follow<T extends EventType>(
  connection: Connection,
  pathAfter: (position: number) => string,
  { after = 0, signal, onOpen, onBreak }: FollowOptions<T>,
): AsyncGenerator<CloudEvent<T>, void> {
  const stopped = () => signal?.aborted === true;
  for (let failures = 0; !stopped(); failures++) {
    const attempt = new Attempt(signal);
    try {
      const response = await connection.open(
        { path: pathAfter(after), headers: { accept: 'text/event-stream' } },
        attempt,
      );
      if (!response.ok) throw refusalOf(response, await connection.receive(attempt, response.text()));
      if (!response.body || !response.headers.get('content-type')?.startsWith('text/event-stream'))
        throw notGalley(response);
      failures = 0;
      onOpen?.();
      for await (const data of messagesOf(connection, attempt, response.body)) {
        if (stopped()) return;
        const event = JSON.parse(data) as CloudEvent<T>;
        after = event.position;
        yield event;
      }
    } catch (error) {
      if (stopped()) return;
      if (!isGalleyError(error, 'Unavailable')) throw error;
      onBreak?.(error);
    } finally {
      attempt.end();
    }
    await backOff(failures, 0, signal);
  }
}
