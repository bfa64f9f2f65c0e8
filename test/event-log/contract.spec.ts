import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { EMPTY, LogUnavailable, RevisionMismatch, type EventLog } from '#event-log';
import { bulk, commitOf, commitsIn, eventually, newSite, readAll } from './commits.js';
import { STORES } from './stores.js';

describe.each(STORES)('the log port, on $name', ({ create, shared }) => {
  let open: () => Promise<EventLog>;
  let log: EventLog;
  let site: string;

  beforeEach(async () => {
    open = await create();
    log = await open();
    site = newSite();
  });

  it('has nothing for a site that was never written', async () => {
    expect(await readAll(log, site)).toEqual([]);
    expect(await log.commitAt(site, 0)).toBeUndefined();
    expect(await log.commitAt(site, EMPTY)).toBeUndefined();
    expect(await log.sites()).not.toContain(site);
    await expect(log.ping()).resolves.toBeUndefined();
  });

  it('gives commits back as they were, also after it is opened again', async () => {
    const receipt = { key: 'k', fingerprint: 'f', result: { id: 'home', warnings: [] } };
    const commits = [
      commitOf(0, [{ text: 'Grüße 𝄞 \u0000 \ud800 "\\\n' }, { nested: [null, 1.5, { a: false }] }]),
      commitOf(2, [], { receipt }),
      commitOf(2, [{}], { receipt, actor: 'bö' }),
      commitOf(3, []),
      commitOf(3, [], { position: 4, events: [{ id: randomUUID(), type: 'SiteConfigured', data: { public: true } }] }),
    ];
    await log.append(site, await log.append(site, EMPTY, commits.slice(0, 2)), commits.slice(2));
    await log.close();

    expect(await commitsIn(await open(), site)).toEqual(commits);
  });

  it.each([
    ['one append', 1],
    ['several appends', 400_000],
  ])('reads on from any commit of a call that takes %s, and names the commit there', async (_, bytes) => {
    const commits = [0, 2, 4].map((after) => commitOf(after, bulk(2, bytes)));
    const end = await log.append(site, EMPTY, commits);

    const logged = await readAll(log, site);
    expect(logged.at(-1)?.revision).toBe(end);
    for (const [index, { revision }] of logged.entries()) {
      expect(await log.commitAt(site, revision)).toBe(commits[index]?.id);
      expect(await commitsIn(log, site, revision)).toEqual(commits.slice(index + 1));
    }
    expect(await log.commitAt(site, end + 1)).toBeUndefined();
  });

  it.each([
    ['a small call', 1],
    ['a large call', 700_000],
  ])('stores nothing of %s that expects another revision', async (_, bytes) => {
    const first = commitOf(0, [{}]);
    const second = commitOf(1, [{}]);
    const stale = await log.append(site, EMPTY, [first]);
    const end = await log.append(site, stale, [second]);

    for (const expected of [EMPTY, stale, end + 1]) {
      const commits = [commitOf(2, bulk(1, bytes)), commitOf(3, bulk(1, bytes))];
      await expect(log.append(site, expected, commits)).rejects.toThrow(RevisionMismatch);
    }
    expect(await commitsIn(log, site)).toEqual([first, second]);
  });

  it('only checks the revision when there is nothing to append', async () => {
    const end = await log.append(site, EMPTY, [commitOf(0, [{}])]);
    expect(await log.append(site, end, [])).toBe(end);
    await expect(log.append(site, EMPTY, [])).rejects.toThrow(RevisionMismatch);
  });

  it('keeps a commit of 3,000 events and several mebibytes', async () => {
    const commit = commitOf(0, bulk(3000, 800));
    await log.append(site, EMPTY, [commit]);
    expect(await commitsIn(log, site)).toEqual([commit]);
  });

  it('keeps one event, and one receipt, of several mebibytes', async () => {
    const ids = Array.from({ length: 100_000 }, (_, index) => `größe-𝄞-${index}`);
    const commit = commitOf(0, [{ before: 1 }, { ids }], { receipt: { key: 'k', fingerprint: 'f', result: { ids } } });
    await log.append(site, EMPTY, [commit]);
    expect(JSON.stringify(await commitsIn(log, site))).toBe(JSON.stringify([commit]));
  });

  it('stores nothing of a call whose commits fail to come, and takes the next call', async () => {
    const commits = [0, 1, 2, 3].map((after) => commitOf(after, bulk(1, 600_000)));
    let walks = 0;
    function* failOnStoring() {
      yield* commits;
      if (!shared || ++walks > 1) throw new Error('The file is gone.');
    }
    await expect(log.append(site, EMPTY, { [Symbol.iterator]: failOnStoring })).rejects.toThrow('The file is gone');
    expect(await readAll(log, site)).toEqual([]);
    expect(await log.sites()).not.toContain(site);

    await log.append(site, EMPTY, commits.slice(0, 3));
    expect(await commitsIn(log, site)).toEqual(commits.slice(0, 3));
  });

  it('refuses data that is not JSON, and goes on', async () => {
    await expect(log.append(site, EMPTY, [commitOf(0, [{ big: 1n }])])).rejects.toThrow('BigInt');
    expect(await readAll(log, site)).toEqual([]);
  });

  it('keeps sites apart, and lists each once', async () => {
    const other = `${site}.b`;
    const [mine, theirs] = [commitOf(0, [{ a: 1 }]), commitOf(0, [{ b: 2 }])];
    await log.append(site, EMPTY, [mine]);
    await log.append(other, EMPTY, [theirs]);
    await expect(log.append(site, EMPTY, [commitOf(0, [{}])])).rejects.toThrow(RevisionMismatch);

    expect([await commitsIn(log, site), await commitsIn(log, other)]).toEqual([[mine], [theirs]]);
    expect((await log.sites()).filter((each) => each.startsWith(site))).toEqual([site, other]);
  });

  it('lets exactly one of many racing appends in', async () => {
    const rivals = await Promise.all([0, 1, 2].map(() => (shared ? open() : log)));
    const commits = Array.from({ length: 9 }, (_, index) => commitOf(0, bulk(3, index < 3 ? 400_000 : 1)));
    const outcomes = await Promise.allSettled(
      commits.map((each, index) => rivals[index % 3]!.append(site, EMPTY, [each])),
    );

    expect(await commitsIn(log, site)).toEqual(commits.filter((_, index) => outcomes[index]?.status === 'fulfilled'));
    const refusals = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason.name] : []));
    expect(refusals).toEqual(Array(8).fill('RevisionMismatch'));
  });

  it('passes on the outcome of work done in a turn', async () => {
    expect(await log.takeTurn(site, 1000, () => log.append(site, EMPTY, [commitOf(0, [{}])]))).toBe(0);
    await expect(log.takeTurn(site, 1000, () => Promise.reject(new Error('Refused.')))).rejects.toThrow('Refused.');
  });

  it('lets a running append finish when it is closed, and refuses the next', async () => {
    const commit = commitOf(0, bulk(4, 600_000));
    const running = log.append(site, EMPTY, [commit]);
    await log.close();

    await expect(log.append(site, await running, [commitOf(4, [{}])])).rejects.toThrow(LogUnavailable);
    expect(await commitsIn(await open(), site)).toEqual([commit]);
  });

  if (!shared) return;

  it('tells a watcher of the complete commits of another process', async () => {
    const told: number[] = [];
    await log.watch((grown, revision) => grown === site && told.push(revision));
    const other = await open();
    const small = await other.append(site, EMPTY, [commitOf(0, [{}, {}])]);
    const large = await other.append(site, small, [commitOf(2, bulk(2, 600_000)), commitOf(4, bulk(2, 600_000))]);

    await eventually(() => expect(new Set(told)).toEqual(new Set([small, large])));
  });

  it('gives a slow writer its turn against a stream of quick ones, and then lets them go on', async () => {
    const quick = await open();
    await Promise.all([log.watch(() => {}), quick.watch(() => {})]);
    const writerOn = (writer: EventLog) => {
      let [revision, position] = [EMPTY, 0];
      return async (data: unknown[], decidingMs: number) => {
        for await (const each of writer.read(site, revision))
          [revision, position] = [each.revision, each.commit.position];
        await sleep(decidingMs);
        return writer.append(site, revision, [commitOf(position, data)]).then(
          () => true,
          (error) => (error instanceof RevisionMismatch ? false : Promise.reject(error)),
        );
      };
    };
    const [slowWrite, quickWrite] = [writerOn(log), writerOn(quick)];
    let quickAfterLarge = -Infinity;
    const stream = (async () => {
      while (quickAfterLarge < 3) if (await quickWrite([{}], 0)) quickAfterLarge++;
    })();

    // An append that was on its way when the turn began may still get in, so a turn allows for a second try.
    const slow = () => slowWrite(bulk(4, 400_000), 300);
    const won = await log
      .takeTurn(site, 30_000, async () => (await slow()) || slow())
      .finally(() => (quickAfterLarge = 0));
    await stream;
    expect(won).toBe(true);
  });
});
