import type { QueryBus } from '@nestjs/cqrs';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ANONYMOUS, QUERY_NAMES, QUERY_PATHS, withWhereGathered, type Actor, type QueryName } from '#contracts';
import { GalleyQuery, type Feed, type Logger, type Sites, type Stopwatch } from '#engine';
import type { TokenVerifier } from '../tokens/verifier.js';
import { bodyOf, type AnswerBody } from './answer-body.js';
import { isRepeatable, type AnswerCache } from './answer-cache.js';
import { sendBody, varyBy } from './caching.js';
import { eventStreams, wantsEventStream } from './event-stream-route.js';
import type { PublicLifetime } from './public-lifetime.js';
import { whenReady } from './when-ready.js';

export interface QueryServices {
  queries: QueryBus;
  sites: Sites;
  stopwatch: Stopwatch;
  feed: Feed;
  tokens: TokenVerifier;
  answers: AnswerCache | undefined;
  lifetime: PublicLifetime;
  logger: Logger;
}

export interface QueryRoute {
  Params: { site: string };
  Querystring: Record<string, unknown>;
}

type Request = FastifyRequest<QueryRoute>;

async function freshBody(queries: QueryBus, name: QueryName, actor: Actor, request: Request, reply: FastifyReply) {
  const { site, ...inPath } = request.params;
  // Not copied, since a copy would lose a key named `__proto__`, which is to be refused like any unknown one.
  const data = Object.assign(name === 'ListItems' ? withWhereGathered(request.query) : request.query, inPath);
  return bodyOf(reply, await queries.execute(GalleyQuery.untyped(name, { site, actor, data })));
}

/** The answer as it was sent before, if nothing can have changed it. Otherwise the query is run. */
function bodyFor(
  { queries, sites, stopwatch, answers }: QueryServices,
  name: QueryName,
  actor: Actor,
  request: Request,
  reply: FastifyReply,
): AnswerBody | Promise<AnswerBody> {
  const { site } = request.params;
  const epoch = answers && isRepeatable(name, actor, request.query) ? sites.epochOf(site) : undefined;
  if (!answers || epoch === undefined) return freshBody(queries, name, actor, request, reply);
  const [start, key] = [performance.now(), answers.keyOf(actor, request.url)];
  const kept = answers.get(key, epoch);
  if (kept) {
    stopwatch.record('query', name, 'ok', start);
    return kept;
  }
  return freshBody(queries, name, actor, request, reply).then((body) => {
    if ('text' in body && sites.epochOf(site) === epoch) answers.offer(key, epoch, body);
    return body;
  });
}

export function addQueryRoutes(http: FastifyInstance, services: QueryServices): void {
  const { feed, tokens, lifetime, logger } = services;
  const streamEvents = eventStreams(http, feed, logger);

  function answer(name: QueryName, actor: Actor, request: Request, reply: FastifyReply) {
    const { site } = request.params;
    if (name === 'ReadEvents') {
      varyBy(reply, 'Accept');
      if (wantsEventStream(request)) return streamEvents(request, reply, site, actor);
    }
    const ask = () => bodyFor(services, name, actor, request, reply);
    // Readers of the feed poll for what is new, and the answer for a time changes when that time passes.
    const mayBeShared = lifetime.most > 0 && actor === ANONYMOUS && name !== 'ReadEvents' && !('at' in request.query);
    if (mayBeShared) return lifetime.around(site, ask).then((shared) => sendBody(request, reply, ...shared));
    return whenReady(ask(), (body) => sendBody(request, reply, body));
  }

  for (const name of QUERY_NAMES) {
    http.get<QueryRoute>(`/v1/sites/:site${QUERY_PATHS[name].replace(/\{(\w+)\}/g, ':$1')}`, (request, reply) => {
      const sent = whenReady(tokens.fromHeader(request.headers.authorization), (actor) =>
        answer(name, actor, request, reply),
      );
      // Fastify waits for a promise, and takes `undefined` to mean that the reply is sent already.
      return sent instanceof Promise ? sent : undefined;
    });
  }
}
