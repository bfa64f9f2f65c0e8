import { setTimeout } from 'node:timers/promises';
import { Sites } from '#engine';
import { HOUR, useGalley } from '#test/kit/galley';

let skipped = 0;
const now = () => Date.now() + skipped;
const inMs = (ms) => new Date(now() + ms).toISOString();
const galley = await useGalley({ scheduler: true, clock: now, openSites: 1 });

/** Watches the log itself, since a query would open the site for the scheduler. */
async function publishes(site) {
  for (let tries = 0; tries < 1000; tries++) {
    for await (const { commit } of galley.app.get(Sites).log.read(site.id, -1))
      if (commit.actor === 'system') return commit;
    await setTimeout(20);
  }
  throw new Error('The scheduler did not publish.');
}

test('it wakes for a site that has been closed since, and not before the time', async () => {
  const site = await galley.newSite();
  await site.save({ id: 'far', type: 'page', action: 'Schedule', startPublish: inMs(24 * 90 * HOUR) });
  const startPublish = inMs(400);
  await site.save({ id: 'soon', type: 'page', action: 'Schedule', startPublish });
  await galley.newSite();
  expect((await publishes(site)).time >= startPublish).toBe(true);
  expect(await site.outline()).toBe('soon');
});

test('after downtime it catches up on a site that no request has touched', async () => {
  const site = await galley.newSite();
  await site.save({ id: 'a', type: 'page', action: 'Schedule', startPublish: inMs(HOUR) });
  await galley.app.close();
  skipped += 2 * HOUR;
  await galley.start();
  expect((await publishes(site)).events.at(-1)).toMatchObject({ type: 'Published', subject: 'a' });
});
