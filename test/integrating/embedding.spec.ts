import { rmSync } from 'node:fs';
import { Inject, Injectable, Module, Scope } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { CommandBus, CqrsModule, EventBus, EventsHandler, ofType, QueryBus, Saga } from '@nestjs/cqrs';
import { map } from 'rxjs';
import { Before, FireDueTimers, GalleyCommand, GalleyEvents, GalleyModule, GalleyQuery } from '#engine';
import { callerOf, createSite, HOUR, ROOT } from '#test/kit/caller';
import { scratchFolder } from '#test/kit/server';
import { until } from '#test/kit/until';

let data, now, logged;
const apps = [];
beforeEach(() => void ([data, now, logged] = [scratchFolder(), Date.now(), []]));
afterEach(async () => {
  for (const app of apps.splice(0)) await app.close();
  rmSync(data, { recursive: true });
});

const options = () => {
  const log = (_, message) => logged.push(message);
  return { data, clock: () => now, scheduler: false, logger: { warn: log, error: log } };
};

function moduleOf(metadata) {
  @Module(metadata)
  class Feature {}
  return Feature;
}

async function host(providers, imports = [GalleyModule.forRoot(options())]) {
  const root = moduleOf({ imports: [...imports, moduleOf({ providers })] });
  const app = await NestFactory.createApplicationContext(root, { logger: false, abortOnError: false });
  apps.push(app);
  const connect = (actor) =>
    callerOf(
      (name, body, more) =>
        app.get(CommandBus).execute(new GalleyCommand(name, { site: 'shop', actor, data: body, ...more })),
      (name, params) => app.get(QueryBus).execute(new GalleyQuery(name, { site: 'shop', actor, data: params })),
    );
  return { app, root: connect(ROOT), newSite: () => createSite('shop', connect) };
}

@EventsHandler(...Object.values(GalleyEvents))
class Recorder {
  events = [];
  handle(event) {
    this.events.push(event);
  }
}

@Injectable()
class Snapshots {
  starts = 0;
  constructor(@Inject(EventBus) readonly bus) {}

  @Saga()
  afterPublishing = (events) => {
    this.starts++;
    return events.pipe(
      ofType(GalleyEvents.Published),
      map(
        ({ site, subject }) =>
          new GalleyCommand('CreateVersion', { site, actor: ROOT, data: { id: subject, label: 'live' } }),
      ),
    );
  };
}

describe.each([
  ['no CqrsModule', () => [GalleyModule.forRoot(options())]],
  ['CqrsModule', () => [GalleyModule.forRoot(options()), CqrsModule]],
  ['CqrsModule.forRoot() first', () => [CqrsModule.forRoot(), GalleyModule.forRoot(options())]],
  ['CqrsModule.forRoot() last', () => [GalleyModule.forRoot(options()), CqrsModule.forRoot()]],
  [
    'both modules made asynchronously',
    () => [
      GalleyModule.forRootAsync({
        imports: [moduleOf({ providers: [{ provide: 'options', useValue: options() }], exports: ['options'] })],
        inject: ['options'],
        useFactory: async (given) => given,
      }),
      CqrsModule.forRootAsync({ useFactory: () => new Promise((resolve) => setTimeout(resolve, 20, {})) }),
    ],
  ],
])('an application with %s', (_, imports) => {
  test('has one set of buses, on which a saga runs once', async () => {
    const { app, newSite } = await host([Snapshots], imports());
    expect(new Set(app.get(EventBus, { each: true }))).toEqual(new Set([app.get(Snapshots).bus]));
    expect(new Set(app.get(CommandBus, { each: true })).size).toBe(1);
    const site = await newSite();
    await site.page('a');
    await site.page('b');
    const labels = async () => (await site.list('ListVersions', { id: 'a' })).filter(({ label }) => label);
    expect(await labels()).toHaveLength(1);
    expect(app.get(Snapshots).starts).toBe(1);
  });

  test('can send a command as it starts', async () => {
    @Injectable()
    class Seed {
      constructor(@Inject(CommandBus) readonly commands) {}
      onApplicationBootstrap() {
        const body = { languages: [{ code: 'en' }] };
        return this.commands.execute(new GalleyCommand('CreateSite', { site: 'shop', actor: ROOT, data: body }));
      }
    }
    const { root } = await host([Seed], imports());
    expect(await root.eventTypes()).toEqual(['SiteCreated']);
  });
});

test('handlers get each committed event once and in order, and nothing that was refused, repeated or rehearsed', async () => {
  const { app, newSite } = await host([Recorder]);
  const site = await newSite();
  const save = { id: 'once', type: 'page', workspace: 'w', fields: { title: 'x' } };
  const many = Array.from({ length: 300 }, (_, n) => ({ name: 'SaveContent', data: { id: `m${n}`, type: 'page' } }));
  const outcomes = await Promise.allSettled([
    site.send('Batch', { commands: many }),
    ...Array.from({ length: 20 }, (_, n) => site.page(`p${n % 15}`)),
    site.save(save, { idempotencyKey: 'k' }),
    site.save(save, { idempotencyKey: 'k' }),
    site.send('PublishWorkspace', { workspace: 'w', dryRun: true }),
    site.save({ id: 'later', type: 'page', action: 'Schedule', startPublish: new Date(now + HOUR).toISOString() }),
  ]);
  expect(outcomes.filter(({ status }) => status === 'rejected')).toHaveLength(5);
  now += HOUR;
  await app.get(CommandBus).execute(new FireDueTimers('shop'));

  const { events } = app.get(Recorder);
  expect(events).toEqual((await site.events()).map((event) => ({ ...event, site: 'shop' })));
  expect(events.findLast((event) => event instanceof GalleyEvents.Published).subject).toBe('later');
});

test('a rebuild tells handlers nothing', async () => {
  await (await (await host([])).newSite()).page('a');
  await apps.pop().close();
  rmSync(`${data}/views`, { recursive: true });
  const { app, root } = await host([Recorder]);
  expect(await root.title('a')).toBe('a');
  expect(app.get(Recorder).events).toEqual([]);
});

test("the application's own publisher gets the events, and its failure fails no command", async () => {
  const sent = [];
  const publish = (event) => {
    if (sent.push(event.type) % 2) throw new Error('down');
    return Promise.reject(new Error('down'));
  };
  const { newSite } = await host(
    [],
    [GalleyModule.forRoot(options()), CqrsModule.forRoot({ eventPublisher: { publish } })],
  );
  expect(await (await newSite()).eventTypes()).toEqual(sent);
  await until(() => logged.length === sent.length);
  expect(new Set(logged)).toEqual(new Set(['A committed event did not reach the EventBus']));
});

describe('@Before', () => {
  class Audit {
    calls = [];
    @Before('Publishing', 'Deleting')
    note({ type, id }) {
      this.calls.push(`${type} ${id}`);
    }
  }

  @Injectable()
  class Embargo extends Audit {
    constructor(@Inject('word') readonly word) {
      super();
    }
    @Before('Publishing')
    async check(event) {
      if (event.fields.title.includes(this.word)) event.cancel('It is under embargo.');
    }
  }

  test('makes methods hooks, with injection and inheritance, and once for an alias', async () => {
    const providers = [Embargo, { provide: 'word', useValue: 'merger' }, { provide: 'alias', useExisting: Embargo }];
    const { app, newSite } = await host(providers);
    const site = await newSite();
    await site.page('a');
    await expect(site.page('merger')).rejects.toMatchObject({
      code: 'Cancelled',
      message: expect.stringContaining('embargo'),
    });
    await site.send('DeleteItem', { id: 'a' });
    expect(app.get(Embargo).calls).toEqual(['Publishing a', 'Publishing merger', 'Deleting a']);
  });

  test.each([
    ['is transient', { provide: Audit, useClass: Audit, scope: Scope.TRANSIENT }],
    ['injects what is made for each request', Embargo],
  ])('stops the start if its provider %s', async (_, provider) => {
    const word = { provide: 'word', useFactory: () => 'x', scope: Scope.REQUEST };
    await expect(host([provider, word])).rejects.toThrow(
      'has a @Before hook, so it and all it injects must be singletons',
    );
  });
});
