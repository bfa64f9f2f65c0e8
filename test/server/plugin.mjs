import { setTimeout as sleep } from 'node:timers/promises';

export default (galley) =>
  galley.before('Saving', async ({ id, fields }) => {
    if (id === 'failing') throw Object.assign(new Error('The checker is down'), { request: { body: fields } });
    if (!id.startsWith('slow')) return;
    console.log(`Holding ${id}`);
    await sleep(id === 'slowest' ? 60_000 : 700);
  });
