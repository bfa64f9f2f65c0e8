import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { decodeJwt } from 'jose';
import { GalleyError, invalid, parse, ReadEvents, type Actor, type Id } from '#contracts';
import type { Feed, Logger } from '#engine';
import { writeEventStream } from './event-stream.js';

/** A timer cannot wait longer. The client of a token that lasts longer just reconnects. */
const LONGEST_STREAM_MS = 2 ** 31 - 1;
/** How long the last bytes of an ended stream may take to leave. */
const LINGER_MS = 1000;

const HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
  // A client that reconnected over this socket during a shutdown would get a 503, on which EventSource gives up.
  connection: 'close',
};

export const wantsEventStream = ({ method, headers }: FastifyRequest): boolean =>
  method === 'GET' && /(^|,)\s*text\/event-stream\s*(,|$|;(?!\s*q=0(\.0*)?\s*(,|$)))/i.test(headers.accept ?? '');

/** `Last-Event-ID` wins, because EventSource reconnects to the address that it began with. */
function startOf({ query, headers }: FastifyRequest): Pick<ReadEvents, 'after' | 'types'> {
  const { after, types, ...paging } = parse(ReadEvents, Object.assign({}, query));
  for (const name of ['cursor', 'limit', 'newestFirst'] as const)
    if (paging[name] !== undefined) throw invalid(name, 'is for pages of events. A stream starts at "after"');
  const last = headers['last-event-id'];
  if (!last) return { after, types };
  if (typeof last === 'string' && /^\d{1,15}$/.test(last)) return { after: Number(last), types };
  throw invalid('Last-Event-ID', "must be an event's position");
}

/** Of a token that has been verified. */
function millisecondsLeft(authorization: string | undefined): number {
  const { exp = Infinity } = authorization ? decodeJwt(authorization.slice('Bearer '.length).trim()) : {};
  return Math.min(exp * 1000 - Date.now(), LONGEST_STREAM_MS);
}

async function* startingWith<T>(first: IteratorResult<T, void>, rest: AsyncGenerator<T, void>) {
  try {
    if (!first.done) yield first.value;
    yield* rest;
  } finally {
    await rest.return();
  }
}

/** Gives the handler that serves the feed as server-sent events. Its streams end when the server starts to close. */
export function eventStreams(http: FastifyInstance, feed: Feed, logger: Logger) {
  const streams = new Set<AbortController>();
  let closing: GalleyError | undefined;
  http.addHook('preClose', (done) => {
    closing = new GalleyError('Unavailable', 'This node is shutting down. Connect again.');
    for (const stream of streams) stream.abort(closing);
    done();
  });

  return async (request: FastifyRequest, reply: FastifyReply, site: Id, actor: Actor): Promise<void> => {
    const stream = new AbortController();
    const { signal } = stream;
    const batches = feed.batches({ site, actor, ...startOf(request), signal });
    // Read before the headers go out, so that a refusal is an ordinary problem document.
    const first = await batches.next();

    const { raw: output } = reply.headers(HEADERS).hijack();
    for (const [name, value] of Object.entries(reply.getHeaders()))
      if (value !== undefined) output.setHeader(name, value);
    const expiry = setTimeout(
      () => stream.abort(new GalleyError('Unauthenticated', 'The token has expired. Connect again with a new one.')),
      millisecondsLeft(request.headers.authorization),
    );
    output.once('close', () => stream.abort());
    if (closing || output.destroyed) stream.abort(closing);
    streams.add(stream);
    try {
      await writeEventStream(output, startingWith(first, batches), signal);
    } catch (error) {
      logger.error({ site, err: error }, 'An event stream failed');
    } finally {
      streams.delete(stream);
      clearTimeout(expiry);
      setTimeout(() => output.destroy(), LINGER_MS).unref();
    }
  };
}
