import type { IncomingHttpHeaders } from 'node:http';
import type { CommandBus } from '@nestjs/cqrs';
import type { FastifyInstance } from 'fastify';
import { GalleyError, isCommandName, readJson, type Actor, type Caller } from '#contracts';
import { GalleyCommand, ListSites, noSuchCommand, notForPreviews, notSignedIn } from '#engine';
import { sendAnswer } from './caching.js';
import { addQueryRoutes, type QueryRoute, type QueryServices } from './query-routes.js';
import { whenReady } from './when-ready.js';

export interface ApiServices extends QueryServices {
  commands: CommandBus;
}

interface CommandRoute {
  Params: { site: string; name: string };
  Headers: { 'idempotency-key'?: string };
  Body: Buffer | undefined;
}

function requireSender({ id, previewToken }: Actor, headers: IncomingHttpHeaders): undefined {
  if (id === null) throw notSignedIn();
  if (previewToken !== undefined) throw notForPreviews();
  if ((headers['content-encoding'] ?? 'identity') !== 'identity')
    throw new GalleyError('NotSupported', 'Send the body uncompressed, with no Content-Encoding.');
}

function addCommandRoute(http: FastifyInstance, { commands, tokens }: ApiServices): void {
  // A body is JSON whatever its content type says, so that a plain `curl -d` works. Tokens are no cookies, so no form can abuse that.
  http.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));

  http.post<CommandRoute>(
    '/v1/sites/:site/commands/:name',
    {
      // Before the body is read, so that nobody without a token can make the server hold one.
      onRequest({ headers }, _, done) {
        const checked = whenReady(tokens.fromHeader(headers.authorization), (actor) => requireSender(actor, headers));
        if (checked) checked.then(() => done(), done);
        else done();
      },
    },
    ({ params: { site, name }, headers, body }) => {
      if (!isCommandName(name)) throw noSuchCommand(name);
      // The token is checked again, since it may have expired while the body arrived.
      return whenReady(tokens.fromHeader(headers.authorization), (actor) => {
        const [data, idempotencyKey] = [body ? readJson(body) : {}, headers['idempotency-key']];
        return commands.execute(GalleyCommand.untyped(name, { site, actor, data, idempotencyKey }));
      });
    },
  );
}

/** The two queries that are about no one site. */
function addCallerRoutes(http: FastifyInstance, { queries, tokens }: ApiServices): void {
  http.get('/v1/me', async (request, reply) => {
    const { id, groups = [], roles = [], superuser = false } = await tokens.fromHeader(request.headers.authorization);
    return sendAnswer(request, reply, { user: id, groups: [...groups], roles: [...roles], superuser } satisfies Caller);
  });

  http.get<QueryRoute>('/v1/sites', async (request, reply) => {
    const actor = await tokens.fromHeader(request.headers.authorization);
    return sendAnswer(request, reply, await queries.execute(new ListSites(actor, request.query)));
  });
}

/** The routes follow from the list of contracts, and go to Fastify directly: the buses' handlers do all the checking. */
export function addApiRoutes(http: FastifyInstance, services: ApiServices): void {
  // Commands get a scope of their own, so that no other address reads a body.
  http.removeAllContentTypeParsers();
  void http.register((scope, _, done) => {
    addCommandRoute(scope, services);
    done();
  });
  addQueryRoutes(http, services);
  addCallerRoutes(http, services);
}
