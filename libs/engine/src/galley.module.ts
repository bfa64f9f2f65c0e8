import 'reflect-metadata';
import {
  ConfigurableModuleBuilder,
  Inject,
  Module,
  type OnApplicationBootstrap,
  type OnApplicationShutdown,
} from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { openLog } from '#event-log';
import { FireDueTimersHandler, GalleyCommandHandler } from './commands/command-handlers.js';
import { DataFolder, StartupError } from './data-folder.js';
import { Feed } from './feed/feed.js';
import { Hooks } from './hooks.js';
import { GALLEY_SETTINGS, withDefaults, type GalleyOptions, type Settings } from './options.js';
import { GalleyQueryHandler, ListSitesHandler } from './query-handlers.js';
import { Scheduler } from './scheduler.js';
import { Sites } from './sites/sites.js';

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } = new ConfigurableModuleBuilder<GalleyOptions>()
  .setClassMethodName('forRoot')
  .setExtras({}, (definition) => ({ ...definition, global: true }))
  .build();

async function openSites(settings: Settings, hooks: Hooks): Promise<Sites> {
  const folder = new DataFolder(settings.data);
  try {
    return new Sites(folder, { log: await openLog({ data: folder.path, store: settings.store }), hooks, settings });
  } catch (error) {
    folder.release();
    throw new StartupError(
      `The event log cannot be opened: ${error instanceof Error ? error.message : String(error)}`,
      { cause: error },
    );
  }
}

/** Gives a Nest application Galley's commands on its `CommandBus`, and Galley's queries on its `QueryBus`. */
@Module({
  imports: [CqrsModule],
  providers: [
    { provide: GALLEY_SETTINGS, useFactory: withDefaults, inject: [MODULE_OPTIONS_TOKEN] },
    { provide: Hooks, useFactory: (settings: Settings) => new Hooks(settings), inject: [GALLEY_SETTINGS] },
    { provide: Sites, useFactory: openSites, inject: [GALLEY_SETTINGS, Hooks] },
    GalleyCommandHandler,
    FireDueTimersHandler,
    GalleyQueryHandler,
    ListSitesHandler,
    Scheduler,
    Feed,
  ],
  exports: [CqrsModule, Feed, Hooks, Sites],
})
export class GalleyModule extends ConfigurableModuleClass implements OnApplicationBootstrap, OnApplicationShutdown {
  constructor(
    @Inject(Sites) private readonly sites: Sites,
    @Inject(Feed) private readonly feed: Feed,
    @Inject(Scheduler) private readonly scheduler: Scheduler,
    @Inject(GALLEY_SETTINGS) private readonly settings: Settings,
  ) {
    super();
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.sites.start();
    if (this.settings.scheduler) this.scheduler.start();
  }

  async onApplicationShutdown(): Promise<void> {
    this.scheduler.stop();
    this.feed.close();
    await this.sites.close();
  }
}
