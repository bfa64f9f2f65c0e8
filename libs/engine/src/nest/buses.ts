import { Inject, type Provider } from '@nestjs/common';
import { LazyModuleLoader, ModuleRef, ModulesContainer } from '@nestjs/core';
import { CommandBus, CqrsModule, EventBus, EventPublisher, QueryBus, UnhandledExceptionBus } from '@nestjs/cqrs';

class Buses {
  constructor(
    @Inject(CommandBus) readonly commands: CommandBus,
    @Inject(QueryBus) readonly queries: QueryBus,
    @Inject(EventBus) readonly events: EventBus,
    @Inject(EventPublisher) readonly publisher: EventPublisher,
    @Inject(UnhandledExceptionBus) readonly exceptions: UnhandledExceptionBus,
  ) {}
}

/**
 * To Nest, `CqrsModule` and each `CqrsModule.forRoot()` are different modules. Importing one here would give an
 * application that has its own a second set of buses, which would start every saga twice and ignore its options. So
 * the application's is used, and one is added only where there is none.
 */
async function findBuses(modules: ModulesContainer, loader: LazyModuleLoader): Promise<Buses> {
  const present = [...modules.values()].filter(({ metatype }) => metatype === CqrsModule);
  const module = present.find(({ isGlobal }) => isGlobal) ?? present[0];
  const scope =
    module?.getProviderByKey<ModuleRef>(ModuleRef).instance ??
    (await loader.load(() => CqrsModule.forRoot(), { logger: false }));
  // Unlike `get`, this waits for providers that are still being made.
  return scope.create(Buses);
}

const ALIASES = [
  [CommandBus, 'commands'],
  [QueryBus, 'queries'],
  [EventBus, 'events'],
  [EventPublisher, 'publisher'],
  [UnhandledExceptionBus, 'exceptions'],
] as const;

/** All that `CqrsModule` exports. */
export const BUS_TOKENS = ALIASES.map(([token]) => token);

export const BUS_PROVIDERS: Provider[] = [
  { provide: Buses, useFactory: findBuses, inject: [ModulesContainer, LazyModuleLoader] },
  ...ALIASES.map(([provide, name]) => ({ provide, useFactory: (buses: Buses) => buses[name], inject: [Buses] })),
];
