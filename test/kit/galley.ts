import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { GalleyError } from '#contracts';
import { FireDueTimers, GalleyCommand, GalleyModule, GalleyQuery, Hooks } from '#engine';
import { callerOf, createSite } from './caller.js';

export * from './caller.js';

/** As JSON would carry it, so that in-process tests see what a caller over HTTP would. */
const overTheWire = (promise) =>
  promise.then(
    (answer) => JSON.parse(JSON.stringify(answer)),
    (error) =>
      Promise.reject(error instanceof GalleyError ? Object.assign(error, { problem: error.toProblem() }) : error),
  );

/**
 * The real engine in a Nest context, on a new data folder. Its clock stands still until `advance` moves it, and only
 * then does what is scheduled fire.
 */
export async function startGalley(options = {}) {
  const data = mkdtempSync(join(tmpdir(), 'galley-test-'));
  const logged = [];
  const log = (facts, message) => void logged.push({ ...facts, message });
  let now = Date.parse('2030-01-01T00:00:00Z');
  let app;

  const galley = {
    data,
    logged,
    get app() {
      return app;
    },
    async start() {
      const module = GalleyModule.forRoot({
        data,
        clock: () => now,
        scheduler: false,
        logger: { warn: log, error: log },
        ...options,
      });
      app = await NestFactory.createApplicationContext(module, { logger: false, abortOnError: false });
    },
    async restart({ dropViews = false } = {}) {
      await app.close();
      if (dropViews) rmSync(join(data, 'views'), { recursive: true });
      await galley.start();
    },
    async remove() {
      await app.close();
      rmSync(data, { recursive: true, force: true });
    },
    /** The time that many milliseconds from now. */
    in: (ms) => new Date(now + ms).toISOString(),
    /** Moves the clock, and has the scheduler act on the given sites. */
    async advance(ms, ...sites) {
      now += ms;
      for (const { id } of sites) await app.get(CommandBus).execute(new FireDueTimers(id));
    },
    /** Registers a hook for one site. */
    before: (site, type, hook) =>
      app.get(Hooks).before(type, (event) => (event.site === site.id ? hook(event) : undefined)),
    connect: (site, actor) =>
      callerOf(
        (name, body, more) =>
          overTheWire(app.get(CommandBus).execute(new GalleyCommand(name, { site, actor, data: body, ...more }))),
        (name, params = {}) =>
          overTheWire(app.get(QueryBus).execute(new GalleyQuery(name, { site, actor, data: params }))),
      ),
    newSite(settings?) {
      const id = randomUUID();
      return createSite(id, (actor) => galley.connect(id, actor), settings);
    },
  };
  await galley.start();
  return galley;
}

/** One engine for a whole test file: `const galley = await useGalley()` at its top. */
export async function useGalley(options?) {
  const galley = await startGalley(options);
  afterAll(() => galley.remove());
  return galley;
}
