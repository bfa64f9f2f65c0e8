import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyReply } from 'fastify';

const BUILT = new URL('../../../../console/', import.meta.url);

/** No id starts with an underscore, so this folder is never taken for a site. */
const ASSETS = '_assets';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

const HEADERS = {
  'content-security-policy': POLICY,
  'cross-origin-opener-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

/** Every address under /console gets the one page, which reads the address itself. The assets' names hold their hash. */
export async function addConsoleRoutes(http: FastifyInstance): Promise<void> {
  await http.register(async (scope) => {
    scope.addHook('onRequest', (_, reply, done) => {
      void reply.headers(HEADERS);
      done();
    });
    await scope.register(fastifyStatic, {
      root: fileURLToPath(new URL(ASSETS, BUILT)),
      prefix: `/console/${ASSETS}/`,
      index: false,
      immutable: true,
      maxAge: '1y',
    });
    const page = (_: unknown, reply: FastifyReply) =>
      reply.header('cache-control', 'no-cache').sendFile('index.html', fileURLToPath(BUILT), { cacheControl: false });
    scope.get('/console', page).get('/console/*', page);
  });
}
