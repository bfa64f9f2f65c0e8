import { spawn, spawnSync } from 'node:child_process';
import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { QUERY_PATHS } from '#contracts';
import { callerOf, createSite } from './caller.js';

export * from './caller.js';

export const BIN = resolve('dist/apps/server/src/main.js');
export const SECRET = 'a secret for tests, long enough for HS256';

/** Leaves out the developer's own settings, so that no test reaches their store. */
export const cleanEnv = (env = {}) => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GALLEY_'))),
  GALLEY_JWT_SECRET: SECRET,
  ...env,
});

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'galley-test-'));

/** Runs the built command to its end. */
export const galleyCli = (args, env?) =>
  spawnSync(process.execPath, [BIN, ...args], { env: cleanEnv(env), encoding: 'utf8', timeout: 50_000 });

export function tokenFor({ id, ...claims }, secret = SECRET) {
  const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
  const body = `${encode({ alg: 'HS256' })}.${encode({ sub: id, exp: Math.floor(Date.now() / 1000) + 3600, ...claims })}`;
  return `${body}.${createHmac('sha256', secret).update(body).digest('base64url')}`;
}

export const bearer = (actor) => (actor.id === null ? {} : { authorization: `Bearer ${tokenFor(actor)}` });

async function answerOf(request) {
  const response = await request;
  const body = JSON.parse(await response.text());
  if (!response.ok) throw Object.assign(new Error(`${body.code}: ${body.detail}`), { problem: body });
  return body;
}

function urlOfQuery(base, name, params) {
  const rest = { ...params };
  const path = QUERY_PATHS[name].replace(/\{(\w+)\}/g, (_, key) => {
    delete rest[key];
    return encodeURIComponent(params[key]);
  });
  return `${base}${path}?${new URLSearchParams(Object.entries(rest).filter(([, value]) => value !== undefined))}`;
}

/** The built server as a process, on a free port of loopback and a new data folder. `launcher` is a program that starts it. */
export async function startServer({ args = [], env = {}, data = scratchFolder(), bin = BIN, launcher = [] } = {}) {
  const server = {
    data,
    url: '',
    /** All that it has printed. */
    output: '',
    process: undefined,
    async start() {
      const [program, ...rest] = [...launcher, process.execPath, bin, 'serve', '--port', '0', '--data', data, ...args];
      const child = spawn(program, rest, { env: cleanEnv(env) });
      Object.assign(server, { process: child, output: '' });
      server.url = await new Promise((listening, failed) => {
        const read = (chunk) => {
          server.output += chunk;
          const found = /Listening on (http:\S+)\n/.exec(server.output);
          if (found) listening(found[1]);
        };
        for (const stream of [child.stdout, child.stderr]) stream.on('data', read);
        child.once('close', (code) => failed(new Error(`The server ended with ${code}: ${server.output}`)));
      });
    },
    async stop(signal = 'SIGKILL') {
      const child = server.process;
      if (child.exitCode !== null || child.signalCode !== null) return;
      child.kill(signal);
      await once(child, 'exit');
    },
    async restart({ dropViews = false } = {}) {
      await server.stop();
      if (dropViews) rmSync(join(data, 'views'), { recursive: true });
      await server.start();
    },
    async remove() {
      await server.stop();
      rmSync(data, { recursive: true, force: true });
    },
    connect(site, actor) {
      const base = () => `${server.url}/v1/sites/${site}`;
      return callerOf(
        (name, body, { idempotencyKey } = {}) => {
          const headers = { ...bearer(actor), ...(idempotencyKey && { 'idempotency-key': idempotencyKey }) };
          return answerOf(fetch(`${base()}/commands/${name}`, { method: 'POST', headers, body: JSON.stringify(body) }));
        },
        (name, params = {}) => answerOf(fetch(urlOfQuery(base(), name, params), { headers: bearer(actor) })),
      );
    },
    newSite(settings?) {
      const id = randomUUID();
      return createSite(id, (actor) => server.connect(id, actor), settings);
    },
  };
  await server.start();
  return server;
}

/** One server for a whole test file: `const server = await useServer()` at its top. */
export async function useServer(options?) {
  const server = await startServer(options);
  afterAll(() => server.remove());
  return server;
}
