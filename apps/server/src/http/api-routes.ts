import type { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { FastifyInstance } from 'fastify';
import { isCommandName, QUERY_NAMES, QUERY_PATHS, readJson } from '#contracts';
import { GalleyCommand, GalleyQuery, ListSites, noSuchCommand, notSignedIn, type Feed } from '#engine';
import type { TokenVerifier } from '../tokens/verifier.js';
import { sendAnswer } from './caching.js';
import { eventStreams, wantsEventStream } from './event-stream-route.js';

export interface ApiServices {
  commands: CommandBus;
  queries: QueryBus;
  feed: Feed;
  tokens: TokenVerifier;
}

interface CommandRoute {
  Params: { site: string; name: string };
  Headers: { 'idempotency-key'?: string };
  Body: Buffer | undefined;
}

interface QueryRoute {
  Params: { site: string };
  Querystring: Record<string, unknown>;
}

/** The routes follow from the list of contracts, and go to Fastify directly: the buses' handlers do all the checking. */
export function addApiRoutes(http: FastifyInstance, { commands, queries, feed, tokens }: ApiServices): void {
  // A body is JSON whatever its content type says, so that a plain `curl -d` works. Tokens are no cookies, so no form can abuse that.
  http.removeAllContentTypeParsers();
  http.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));

  http.post<CommandRoute>(
    '/v1/sites/:site/commands/:name',
    {
      // Before the body is read, so that nobody without a token can make the server hold one.
      async onRequest({ headers }) {
        if ((await tokens.fromHeader(headers.authorization)).id === null) throw notSignedIn();
      },
    },
    async ({ params: { site, name }, headers, body }) => {
      if (!isCommandName(name)) throw noSuchCommand(name);
      const actor = await tokens.fromHeader(headers.authorization);
      return commands.execute(
        GalleyCommand.untyped(name, {
          site,
          actor,
          data: body ? readJson(body) : {},
          idempotencyKey: headers['idempotency-key'],
        }),
      );
    },
  );

  const streamEvents = eventStreams(http, feed);
  for (const name of QUERY_NAMES) {
    http.get<QueryRoute>(`/v1/sites/:site${QUERY_PATHS[name].replace(/\{(\w+)\}/g, ':$1')}`, async (request, reply) => {
      const { site, ...inPath } = request.params;
      const actor = await tokens.fromHeader(request.headers.authorization);
      if (name === 'ReadEvents' && wantsEventStream(request)) return streamEvents(request, reply, site, actor);
      return sendAnswer(
        request,
        reply,
        await queries.execute(GalleyQuery.untyped(name, { site, actor, data: { ...request.query, ...inPath } })),
      );
    });
  }

  http.get<QueryRoute>('/v1/sites', async (request, reply) => {
    const actor = await tokens.fromHeader(request.headers.authorization);
    return sendAnswer(request, reply, await queries.execute(new ListSites(actor, { ...request.query })));
  });
}
