import { setTimeout as sleep } from 'node:timers/promises';
import { cli, midWrite, pagesBatch, range, testBed } from './processes.js';

const bed = testBed();
afterEach(() => bed.end());

/** How often each test kills the server. Raise it for a longer search. */
const KILLS = Number(process.env.GALLEY_TEST_KILLS ?? 2);

/** The connection was cut, as opposed to a refusal, which no command here deserves. */
const cutOff = (error) => (error.problem ? Promise.reject(error) : undefined);

describe.each(['the embedded log', 'EventStoreDB'])('kill -9 on %s', (kind) => {
  async function start() {
    const store = kind === 'EventStoreDB' ? await bed.double() : undefined;
    const server = await bed.node(store);
    return { store, server, site: await server.newSite() };
  }

  test(
    'under concurrent writers loses nothing acknowledged, and a retry adds nothing',
    async () => {
      const { store, server, site } = await start();
      const save = (id) =>
        site.save({ id, type: 'page', fields: { title: id }, action: 'Publish' }, { idempotencyKey: id });
      const sent = [];

      for (const round of range(KILLS + 1)) {
        const answers = new Map();
        let firstAnswer;
        const answered = new Promise((resolve) => (firstAnswer = resolve));
        const writers = range(8).map(async (writer) => {
          for (let count = 0; ; count++) {
            const id = `r${round}-w${writer}-${count}`;
            answers.set(id, await save(id).catch(cutOff));
            if (!answers.get(id)) return;
            firstAnswer();
          }
        });
        await answered.then(() => sleep((round * 37) % 100));
        await server.stop();
        await Promise.all(writers);
        await server.start();

        const acknowledged = [...answers].filter(([, answer]) => answer);
        expect(await site.children()).toEqual(expect.arrayContaining(acknowledged.map(([id]) => id)));
        const retried = new Map(
          await Promise.all([...answers.keys()].map(async (id) => [id, await save(id)] as const)),
        );
        expect(acknowledged.map(([id]) => [id, retried.get(id)])).toEqual(acknowledged);
        sent.push(...answers.keys());
      }

      const published = await site.list('ReadEvents', { types: 'Published', limit: 1000 });
      expect(published.map(({ subject }) => subject).sort()).toEqual(sent.sort());
      await server.stop();
      expect((await cli(['verify'], { data: server.data, store })).stdout).toContain('The views agree.');
    },
    30_000 * (KILLS + 1),
  );

  test(
    'during a release of 3,000 items leaves all of it or none, and a retry releases it once',
    async () => {
      const { store, server, site } = await start();
      const startedAt = Date.now();
      const { position } = await site.send('Batch', pagesBatch('p', 3000, { workspace: 'w' }));
      const batchMs = Date.now() - startedAt;
      const release = () => site.send('PublishWorkspace', { workspace: 'w' }, { idempotencyKey: 'release' });
      const live = async () => (await site.list('ListItems', { limit: 1000 })).length;

      // The batch is the measure of this machine's speed.
      const moments = range(KILLS).map((kill) => () => sleep((batchMs * (kill + 0.5)) / KILLS));
      if (store) moments[0] = () => midWrite(store, site.id);
      for (const [index, moment] of moments.entries()) {
        const reached = moment();
        const releasing = release().catch(cutOff);
        await reached;
        await server.stop();
        const answer = await releasing;
        await server.start();
        expect(answer ? [3000] : store && index === 0 ? [0] : [0, 3000]).toContain(await live());
      }

      const answer = await release();
      expect(answer.count).toBe(3000);
      expect([await live(), await release()]).toEqual([3000, answer]);
      const events = await site.events(position);
      expect(new Set(events.map(({ commit }) => commit)).size).toBe(1);
      expect(JSON.stringify(events).length).toBeGreaterThan(2 ** 20);
    },
    60_000 * (KILLS + 1),
  );
});
