import { execFileSync } from 'node:child_process';
import { Client } from 'undici';
import { describeWith } from '#test/kit/programs';
import { bearer, ROOT, startServer } from '#test/kit/server';
import { range } from './processes.js';

let server;
afterEach(() => server?.remove());

describeWith('prlimit', 'a limit on open files', () => {
  test('lowers an openSites that would use up every file, so that all sites are served', async () => {
    server = await startServer({ launcher: ['prlimit', '--nofile=400'], args: ['--open-sites', '1000'] });
    const sites = range(140).map((number) => server.connect(`s${number}`, ROOT));
    for (const site of sites) await site.send('CreateSite', { languages: [{ code: 'en' }] });
    for (const site of sites) expect((await site.ask('GetSite')).languages).toHaveLength(1);
    expect(server.output).toMatch(/"openSites":80.*too few files/);
  });

  test('makes a closed site Unavailable while no file is left, and no longer', async () => {
    server = await startServer({ args: ['--no-scheduler', '--open-sites', '1'] });
    const site = await server.newSite();
    // A second site takes its place among the open ones.
    await server.newSite();
    const limitFiles = (count) => execFileSync('prlimit', [`--pid=${server.process.pid}`, `--nofile=${count}:`]);
    // One connection for all requests, since the server could accept no other.
    const connection = new Client(server.url);
    const get = async (path) => (await connection.request({ method: 'GET', path, headers: bearer(ROOT) })).body.json();
    await get('/v1/sites');

    limitFiles(3);
    expect(await get(`/v1/sites/${site.id}`)).toMatchObject({
      code: 'Unavailable',
      detail: expect.stringContaining('cannot open a file'),
    });
    limitFiles(1000);
    expect(await get(`/v1/sites/${site.id}`)).toMatchObject({ languages: expect.any(Array) });
    await connection.close();
  });
});
