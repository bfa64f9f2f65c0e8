import type { FastifyInstance } from 'fastify';
import { GalleyError } from '#contracts';
import type { Sites } from '#engine';

export function addHealthRoutes(http: FastifyInstance, sites: Sites): void {
  http.get('/health/live', () => ({ status: 'live' }));
  http.get('/health/ready', async () => {
    await sites.log.ping().catch(() => {
      throw new GalleyError('Unavailable', 'The event store does not answer. Reads go on; commands are refused.');
    });
    return { status: 'ready' };
  });
}
