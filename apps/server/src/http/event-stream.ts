import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { GalleyError, type CloudEvent } from '#contracts';

/** Well within the minute after which most proxies drop a silent connection. */
const HEARTBEAT_MS = 15_000;
const RECONNECT_MS = 1000;

/** JSON has no raw line breaks, so content cannot end the field. With no `event:` line, `onmessage` gets every type. */
const messageOf = (event: CloudEvent) => `id: ${event.position}\ndata: ${JSON.stringify(event)}\n\n`;

/** Only a comment: a client learns the same from the answer to its next attempt. */
function farewell(reason: unknown): string {
  return reason instanceof GalleyError ? `: ${reason.code}: ${reason.message.replace(/[\r\n]+/g, ' ')}\n\n` : '';
}

/**
 * Writes batches as server-sent events until they end or the signal aborts, and then ends the output. It takes a batch
 * only once the one before has left, so a reader that stalls holds one batch.
 */
export async function writeEventStream(
  output: Writable,
  batches: AsyncIterable<CloudEvent[]>,
  signal: AbortSignal,
  heartbeatMs = HEARTBEAT_MS,
): Promise<void> {
  const heartbeat = setInterval(() => output.writableNeedDrain || output.write(':\n\n'), heartbeatMs);
  let reason: unknown;
  try {
    output.write(`retry: ${RECONNECT_MS}\n\n`);
    for await (const batch of batches) {
      if (signal.aborted) break;
      if (batch.length && !output.write(batch.map(messageOf).join(''))) await once(output, 'drain', { signal });
    }
  } catch (error) {
    reason = error;
    if (!signal.aborted && !(error instanceof GalleyError)) throw error;
  } finally {
    clearInterval(heartbeat);
    // A reader that has stopped reading would never let the output finish.
    if (output.writableNeedDrain) output.destroy();
    else output.end(farewell(signal.aborted ? signal.reason : reason));
  }
}
