import assert from 'node:assert/strict';
import type { Caller } from '../caller.js';
import { bodyOf, definitions, pageId, publishNew } from '../generated-site.js';
import { figure, progress, table } from '../report.js';
import type { ServerProcess } from '../server-process.js';
import { compare } from '../timing.js';

const PAGES = 10;

async function inTurn(server: ServerProcess, sites: Caller[], seconds: number): Promise<string> {
  progress('Saving and reading on each in turn');
  let perSecond = NaN;
  const peak = await server.peakMiB(async () => {
    const [timing] = await compare(
      [
        async (turn) => {
          const [site, id] = [sites[turn % sites.length], pageId(turn % PAGES)];
          await site?.send('SaveContent', { id, fields: { body: bodyOf(turn + 1) } });
          assert.equal((await site?.ask('GetItem', id))?.fields.title, id);
        },
      ],
      seconds * 4,
    );
    perSecond = timing?.perSecond ?? NaN;
  });
  return `${figure(perSecond)} a second, in at most ${figure(peak)} MiB`;
}

/** Requests go round all the sites, which is the worst case: no site is asked for twice in a row. */
export async function measureManySites(server: ServerProcess, count: number, seconds: number): Promise<void> {
  const sites: Caller[] = [];
  for (let number = 0; number < count; number++) {
    progress(`Creating site ${number + 1} of ${count}`);
    const site = await server.root(`tenant-${number}`);
    await site.sendAll([
      ...definitions(),
      ...Array.from({ length: PAGES }, (_, page) => publishNew(pageId(page), null)),
    ]);
    sites.push(site);
  }
  const row = table(`A save and a read on each of ${figure(count)} sites in turn`, 'Result');
  row('With the default of `openSites`', await inTurn(server, sites, seconds));
  await server.stop();
  await server.start('--open-sites', String(Math.ceil(count / 3)));
  row('With a third of them open', await inTurn(server, sites, seconds));
}
