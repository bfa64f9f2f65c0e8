import { hash } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';

export const tagOf = (body: string | Buffer): string => `"${hash('sha1', body, 'base64url')}"`;

/** Whether the caller says that it has what bears this tag. */
export const isKnown = ({ headers }: FastifyRequest, tag: string): boolean =>
  headers['if-none-match']?.split(',').some((one) => ['*', tag, `W/${tag}`].includes(one.trim())) ?? false;

export function varyBy(reply: FastifyReply, header: string): void {
  const others = reply.getHeader('vary');
  reply.header('vary', typeof others === 'string' ? `${others}, ${header}` : header);
}

/**
 * Sends a query's answer. Its tag is a hash of the answer itself, so it changes only when that does. Every cache must
 * ask again before each use, and a shared one may keep only what was given to an anonymous caller.
 */
export function sendAnswer(request: FastifyRequest, reply: FastifyReply, answer: unknown): FastifyReply {
  const body = JSON.stringify(answer);
  const etag = tagOf(body);
  const { authorization } = request.headers;
  varyBy(reply, 'Authorization');
  reply.headers({
    etag,
    'cache-control': authorization === undefined ? 'public, no-cache' : 'private, no-cache',
  });
  return isKnown(request, etag) ? reply.code(304).send() : reply.type('application/json; charset=utf-8').send(body);
}
