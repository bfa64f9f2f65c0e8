import { hash } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';

const matches = (header: string | undefined, tag: string) =>
  header !== undefined && header.split(',').some((one) => ['*', tag, `W/${tag}`].includes(one.trim()));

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
  const etag = `"${hash('sha1', body, 'base64url')}"`;
  const { authorization, 'if-none-match': known } = request.headers;
  varyBy(reply, 'Authorization');
  reply.headers({
    etag,
    'cache-control': authorization === undefined ? 'public, no-cache' : 'private, no-cache',
  });
  return matches(known, etag) ? reply.code(304).send() : reply.type('application/json; charset=utf-8').send(body);
}
