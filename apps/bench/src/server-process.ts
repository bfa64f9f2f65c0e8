import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { SignJWT } from 'jose';
import { Pool } from 'undici';
import type { Id } from '#contracts';
import { Caller } from './caller.js';

const BIN = fileURLToPath(new URL('../../server/src/main.js', import.meta.url));
const SECRET = randomBytes(32).toString('hex');

/** The built server, on loopback, with the embedded log in a scratch folder. */
export class ServerProcess {
  private readonly data = mkdtempSync(join(tmpdir(), 'galley-bench-'));
  private child?: ChildProcess;
  private connections?: Pool;

  /** Unless `remembersAnswers` is set, the server builds every answer anew, so that no measure times its cache. */
  constructor(private readonly options: { heapMiB?: number; remembersAnswers?: boolean } = {}) {}

  get pool(): Pool {
    if (!this.connections) throw new Error('The server is not running.');
    return this.connections;
  }

  /** Takes more flags for `galley serve`, and gives the milliseconds until it was ready. */
  async start(...flags: string[]): Promise<number> {
    const started = performance.now();
    const { heapMiB, remembersAnswers } = this.options;
    const args = [BIN, 'serve', '--port', '0', '--data', this.data, ...flags];
    if (heapMiB) args.unshift(`--max-old-space-size=${heapMiB}`);
    if (!remembersAnswers) args.push('--answer-cache', '0');
    const child = spawn(process.execPath, args, {
      env: { GALLEY_JWT_SECRET: SECRET, GALLEY_LOG_LEVEL: 'warn' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    this.child = child;
    for await (const line of createInterface(child.stdout)) {
      const url = /^Listening on (\S+)/.exec(line)?.[1];
      if (!url) continue;
      this.connections = new Pool(url);
      await (await this.pool.request({ method: 'GET', path: '/health/ready' })).body.dump();
      return performance.now() - started;
    }
    throw new Error('The server did not start.');
  }

  async stop(): Promise<void> {
    await this.connections?.destroy();
    if (this.child?.exitCode === null && this.child.kill()) await once(this.child, 'exit');
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.data, { recursive: true, force: true });
  }

  dropViewsOf(site: Id): void {
    for (const suffix of ['', '-wal', '-shm'])
      rmSync(join(this.data, 'views', `site-${site}.sqlite${suffix}`), { force: true });
  }

  /** The size of every file in the data folder: the log, the views and their write-ahead logs. */
  storedBytes(): number {
    const paths = readdirSync(this.data, { recursive: true, encoding: 'utf8' });
    const sizes = paths.map((path) => statSync(join(this.data, path), { throwIfNoEntry: false })?.size ?? 0);
    return sizes.reduce((sum, size) => sum + size, 0);
  }

  residentMiB(): number {
    return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(this.child?.pid)], { encoding: 'utf8' })) / 1024;
  }

  /** The most resident memory seen while the work ran. */
  async peakMiB(work: () => Promise<unknown>): Promise<number> {
    let peak = 0;
    const sampler = setInterval(() => (peak = Math.max(peak, this.residentMiB())), 500);
    try {
      await work();
    } finally {
      clearInterval(sampler);
    }
    return Math.max(peak, this.residentMiB());
  }

  async as(site: Id, user: string, claims: Record<string, unknown>): Promise<Caller> {
    const token = await new SignJWT(claims)
      .setProtectedHeader({ alg: 'HS256' })
      .setSubject(user)
      .setExpirationTime('6h')
      .sign(Buffer.from(SECRET));
    return new Caller(this, site, token);
  }

  root(site: Id): Promise<Caller> {
    return this.as(site, 'root', { superuser: true });
  }
}
