import { NestFactory } from '@nestjs/core';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { pino } from 'pino';
import { LIMITS } from '#contracts';
import { Feed, GalleyModule, Hooks, Sites, StartupError, type Logger } from '#engine';
import type { Settings } from './config/settings.js';
import { demoGreeting, seedDemo } from './demo/seed.js';
import { addApiRoutes } from './http/api-routes.js';
import { addHealthRoutes } from './http/health-routes.js';
import { ProblemFilter } from './http/problem-filter.js';
import { asGalleyError, sendProblem } from './http/problems.js';
import { loadPlugin } from './plugins.js';
import { loadSecret } from './tokens/secret.js';
import { TokenVerifier } from './tokens/verifier.js';

export interface RunningServer {
  /** What to print once it is ready. */
  greeting: string;
  close(): Promise<void>;
}

const httpAdapter = (logger: Logger) =>
  new FastifyAdapter({
    bodyLimit: LIMITS.requestBytes,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 2048 },
    frameworkErrors: (error: Error, _: unknown, reply: FastifyReply) =>
      void sendProblem(reply, asGalleyError(error, logger)),
  });

async function listen(http: FastifyInstance, { port, host }: Settings): Promise<string> {
  try {
    await http.listen({ port, host });
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? String(error.code) : String(error);
    if (code === 'EADDRINUSE')
      throw new StartupError(`Port ${port} is in use on ${host}. Stop what holds it, or choose another with --port.`);
    throw new StartupError(`Cannot listen on ${host}, port ${port} (${code}). Check --host and --port.`);
  }
  const address = http.server.address();
  return `http://${host.includes(':') ? `[${host}]` : host}:${typeof address === 'object' && address ? address.port : port}`;
}

export async function startServer(settings: Settings): Promise<RunningServer> {
  const { data, store, hookTimeout, queueLimit, openSites, scheduler } = settings;
  const logger = pino({ base: undefined }, process.stderr);
  const secret = loadSecret(data, settings.jwtSecret);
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
    await app.useGlobalFilters(new ProblemFilter(logger)).init();

    const http = app.getHttpAdapter().getInstance();
    const commands = app.get(CommandBus);
    addApiRoutes(http, {
      commands,
      queries: app.get(QueryBus),
      feed: app.get(Feed),
      tokens: new TokenVerifier(secret),
    });
    addHealthRoutes(http, app.get(Sites));
    if (settings.demo) await seedDemo(commands);

    const url = await listen(http, settings);
    const lines = [`Listening on ${url}`, ...(settings.demo ? [await demoGreeting(url, secret)] : [])];
    return { greeting: lines.join('\n'), close: () => app.close() };
  } catch (error) {
    await app.close();
    throw error;
  }
}
