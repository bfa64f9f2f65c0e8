import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

/** Holds up the publishing of the item "slow" until the server has begun to stop. */
export default (galley) =>
  galley.before('Publishing', async ({ id }) => {
    if (id !== 'slow') return;
    const stopping = once(process, 'SIGTERM');
    console.log('holding slow');
    await stopping;
    await sleep(100);
  });
