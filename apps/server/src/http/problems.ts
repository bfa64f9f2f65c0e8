import type { FastifyReply } from 'fastify';
import { GalleyError, invalid, LIMITS } from '#contracts';
import type { Logger } from '#engine';

/** Anything that was thrown, as what the caller is told. Only a fault of Galley's own is logged. */
export function asGalleyError(error: unknown, logger: Logger): GalleyError {
  if (error instanceof GalleyError) return error;
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status === 413) return new GalleyError('TooLarge', `A request may hold at most ${LIMITS.requestBytes} bytes.`);
  if (status === 404) return new GalleyError('NotFound', 'There is nothing at this address. /docs lists the routes.');
  if (status < 500 && error instanceof Error) return invalid('The request', `cannot be read: ${error.message}`);
  logger.error({ err: error }, 'A request failed');
  return new GalleyError('Internal', "Galley failed to answer. The server's log has the error.");
}

export function sendProblem(reply: FastifyReply, error: GalleyError): FastifyReply {
  if (error.code === 'Unavailable') reply.header('retry-after', '1');
  if (error.code === 'Unauthenticated') reply.header('www-authenticate', 'Bearer');
  return reply
    .code(error.status)
    .type('application/problem+json')
    .header('cache-control', 'no-store')
    .send(JSON.stringify(error.toProblem()));
}
