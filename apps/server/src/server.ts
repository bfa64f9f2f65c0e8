import { NestFactory } from '@nestjs/core';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { Logger } from 'pino';
import { Feed, GalleyModule, Hooks, Sites } from '#engine';
import type { Settings } from './config/settings.js';
import { demoGreeting, seedDemo } from './demo/seed.js';
import { httpAdapter, listen } from './http/adapter.js';
import { addApiRoutes } from './http/api-routes.js';
import { allowOrigins } from './http/cors.js';
import { addDocsRoutes } from './http/docs-routes.js';
import { addHealthRoutes } from './http/health-routes.js';
import { addMetricsRoute } from './http/metrics-route.js';
import { ProblemFilter } from './http/problem-filter.js';
import { logRequests } from './http/request-log.js';
import { startMetrics } from './metrics.js';
import { loadPlugin } from './plugins.js';
import { trustOf } from './tokens/trust.js';
import { TokenVerifier } from './tokens/verifier.js';

export interface RunningServer {
  /** What to print once it is ready. */
  greeting: string;
  close(): Promise<void>;
}

export async function startServer(settings: Settings, logger: Logger): Promise<RunningServer> {
  const { data, store, hookTimeout, queueLimit, openSites, scheduler } = settings;
  const trust = trustOf(settings, logger);
  const tokens = new TokenVerifier(trust);
  const app = await NestFactory.create<NestFastifyApplication>(
    GalleyModule.forRoot({ data, store, hookTimeout, queueLimit, openSites, scheduler, logger }),
    httpAdapter(logger),
    {
      logger: false,
      abortOnError: false,
      bodyParser: false,
    },
  );
  try {
    for (const file of settings.plugin) await loadPlugin(file, app.get(Hooks));
    const http = app.getHttpAdapter().getInstance();
    const [commands, queries] = [app.get(CommandBus), app.get(QueryBus)];
    const metrics = startMetrics(commands, queries, app.get(Sites));
    if (settings.cors.length) await allowOrigins(http, settings.cors);
    if (logger.isLevelEnabled('debug')) logRequests(http, logger);
    await app.useGlobalFilters(new ProblemFilter(logger, metrics)).init();

    addApiRoutes(http, { commands, queries, feed: app.get(Feed), tokens, logger });
    addHealthRoutes(http, app.get(Sites));
    addDocsRoutes(http);
    addMetricsRoute(http, metrics, tokens, settings.metricsToken);
    if (settings.demo) await seedDemo(commands);

    const url = await listen(http, settings.port, settings.host);
    const lines = [
      `Listening on ${url}`,
      ...(settings.demo && trust.secret ? [await demoGreeting(url, trust.secret)] : []),
    ];
    return { greeting: lines.join('\n'), close: () => app.close() };
  } catch (error) {
    await app.close();
    throw error;
  }
}
