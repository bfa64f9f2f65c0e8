// A Nest application with Galley inside it: a hook, an event handler, and typed commands and queries.
// Run it with: npx tsx examples/embedded.ts FOLDER
import { Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { CommandBus, EventsHandler, QueryBus } from '@nestjs/cqrs';
import {
  ANONYMOUS,
  Before,
  GalleyCommand,
  GalleyError,
  GalleyEvents,
  GalleyModule,
  GalleyQuery,
  type GalleyEvent,
  type HookEvent,
} from 'galley-versioning';

const site = 'shop';
const actor = { id: 'importer', superuser: true };

@Injectable()
class PriceRules {
  @Before('Publishing')
  requirePrice(event: HookEvent): void {
    if (event.fields.price === undefined) event.cancel('A product needs a price.');
  }
}

@EventsHandler(GalleyEvents.Published)
class Announcer {
  handle({ data }: GalleyEvent<'Published'>): void {
    console.log(`Published ${data.id}, version ${data.version}`);
  }
}

@Injectable()
class Catalogue {
  constructor(
    @Inject(CommandBus) private readonly commands: CommandBus,
    @Inject(QueryBus) private readonly queries: QueryBus,
  ) {}

  async setUp(): Promise<void> {
    const fields = { title: { type: 'string' }, price: { type: 'number' } } as const;
    await this.commands.execute(
      new GalleyCommand('CreateSite', { site, actor, data: { languages: [{ code: 'en' }], public: true } }),
    );
    await this.commands.execute(
      new GalleyCommand('DefineType', { site, actor, data: { type: 'product', kind: 'page', fields } }),
    );
  }

  async add(id: string, fields: { title: string; price?: number }): Promise<void> {
    await this.commands.execute(
      new GalleyCommand('SaveContent', { site, actor, data: { id, type: 'product', fields, action: 'Publish' } }),
    );
  }

  async onSale(): Promise<string[]> {
    const { items } = await this.queries.execute(new GalleyQuery('ListItems', { site, actor: ANONYMOUS, data: {} }));
    return items.map(({ id }) => id);
  }
}

@Module({
  imports: [GalleyModule.forRoot({ data: process.argv[2] ?? './data/embedded' })],
  providers: [PriceRules, Announcer, Catalogue],
})
class Shop {}

const app = await NestFactory.createApplicationContext(Shop, { logger: ['error'] });
try {
  const catalogue = app.get(Catalogue);
  await catalogue.setUp();
  await catalogue.add('atlas', { title: 'Atlas of the Sea', price: 40 });
  await catalogue.add('almanac', { title: 'Tide Almanac' }).catch((error: unknown) => {
    if (!(error instanceof GalleyError)) throw error;
    console.log(`${error.code}: ${error.message}`);
  });
  console.log(`On sale: ${(await catalogue.onSale()).join(', ')}`);
} finally {
  await app.close();
}
