import { GalleyError, invalid, isRecord, LIMITS, readJson } from '#contracts';

/** A message lies in a packet, and its `data` in the message. Neither counts against the depth of the data. */
const ENVELOPE_LEVELS = 2;
const LONGEST_ID = 256;

/** How much of each end of an unreadable packet is searched for its id. */
export const PACKET_END = 1024;

export type PacketId = string | number;

export const tooLarge = () => new GalleyError('TooLarge', `A request may hold at most ${LIMITS.requestBytes} bytes.`);

/** Reads a packet under the limits of an HTTP body, and with the same errors. */
export function readPacket(bytes: Uint8Array): { packet: Record<string, unknown>; id?: PacketId } {
  if (bytes.length > LIMITS.requestBytes) throw tooLarge();
  const packet = readJson(bytes, ENVELOPE_LEVELS);
  if (!isRecord(packet)) throw invalid('', 'must be an object');
  const { id } = packet;
  if (id === undefined || typeof id === 'number' || (typeof id === 'string' && id.length <= LONGEST_ID))
    return { packet, id };
  throw invalid('id', `must be a number, or text of at most ${LONGEST_ID} characters`);
}

/** A client matches answers by id, so a refusal needs it even from a packet that cannot be parsed. */
export function idAtEnds(start: string, end: string): string | undefined {
  const last = /"id":"([\w-]{1,256})"(,"metadata":\{[^{}]*\})?\}$/.exec(end);
  return (last ?? /^\{"id":"([\w-]{1,256})"/.exec(start))?.[1];
}

/** A refusal in the form in which Nest's clients take it. */
export const refusalOf = (error: GalleyError, id?: PacketId) => ({ id, err: error.toProblem(), isDisposed: true });
