import type { FastifyInstance } from 'fastify';

/** Tokens travel in a header and never in cookies, so credentials stay off. */
export async function allowOrigins(http: FastifyInstance, origins: string[]): Promise<void> {
  const { fastifyCors } = await import('@fastify/cors');
  await http.register(fastifyCors, {
    origin: origins.includes('*') ? '*' : origins,
    methods: ['GET', 'HEAD', 'POST'],
    allowedHeaders: [
      'Authorization',
      'Content-Type',
      'Idempotency-Key',
      'If-None-Match',
      'Last-Event-ID',
      'Cache-Control',
    ],
    exposedHeaders: ['ETag', 'Retry-After', 'WWW-Authenticate'],
    maxAge: 7200,
    // The strict mode refuses in plain text, not with a problem document.
    strictPreflight: false,
  });
}
