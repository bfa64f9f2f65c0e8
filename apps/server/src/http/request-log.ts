import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';

/** Logs the route, not the address, which may hold content. A site or a command is named only once it proved to be one. */
export function logRequests(http: FastifyInstance, logger: Logger): void {
  http.addHook<{ Params?: { site?: string; name?: string } }>('onResponse', (request, reply, done) => {
    const { method, routeOptions, params } = request;
    const { statusCode: status, elapsedTime } = reply;
    const named = status < 400 && method !== 'OPTIONS' ? { site: params?.site, command: params?.name } : {};
    logger.debug({ method, route: routeOptions.url, ...named, status, ms: Number(elapsedTime.toFixed(2)) }, 'Answered');
    done();
  });
}
