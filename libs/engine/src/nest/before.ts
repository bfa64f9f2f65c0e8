import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import type { HookType } from '#contracts';
import { StartupError } from '../data-folder.js';
import { Hooks, type Hook, type HookEvent } from '../hooks.js';

const DECLARED = 'galley:hooks';

type Declared = ReadonlyMap<string | symbol, ReadonlySet<HookType>>;

/** A class's hook methods, with those that it inherits. */
function declaredOn(type: unknown): Declared {
  const declared: unknown = typeof type === 'function' && Reflect.getMetadata(DECLARED, type);
  return declared instanceof Map ? declared : new Map();
}

/**
 * Makes a method of any provider or controller a hook.
 *
 * @example
 * ```ts
 * @Before('Publishing', 'Scheduling')
 * requireTitle(event: HookEvent) {
 *   if (!event.fields.title) event.cancel('It needs a title.');
 * }
 * ```
 */
export function Before(...types: [HookType, ...HookType[]]) {
  return <Method extends string | symbol>(prototype: Record<Method, Hook>, method: Method): void => {
    if (typeof prototype === 'function') throw new TypeError(`@Before cannot mark the static ${String(method)}.`);
    const declared = new Map(declaredOn(prototype.constructor));
    declared.set(method, new Set([...(declared.get(method) ?? []), ...types]));
    Reflect.defineMetadata(DECLARED, declared, prototype.constructor);
  };
}

/** Registers the marked methods before any command can run. */
@Injectable()
export class HookFinder implements OnModuleInit {
  constructor(
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
    @Inject(Hooks) private readonly hooks: Hooks,
  ) {}

  onModuleInit(): void {
    // An alias names the same instance again.
    const owners = new Set<object>();
    for (const { providers, controllers } of this.modules.values()) {
      for (const wrapper of [...providers.values(), ...controllers.values()]) {
        const instance: unknown = wrapper.instance;
        const isObject = typeof instance === 'object' && instance !== null;
        if (!declaredOn(isObject ? instance.constructor : wrapper.metatype).size) continue;
        // A hook that was skipped in silence would let through what it is there to stop.
        if (!isObject || wrapper.isTransient || !wrapper.isDependencyTreeStatic())
          throw new StartupError(
            `${String(wrapper.name)} has a @Before hook, so it and all it injects must be singletons.`,
          );
        owners.add(instance);
      }
    }
    for (const owner of owners) this.register(owner);
  }

  private register(owner: object): void {
    for (const [name, types] of declaredOn(owner.constructor)) {
      const method: unknown = Reflect.get(owner, name);
      if (typeof method !== 'function') throw new StartupError(`@Before marks ${String(name)}, which is no method.`);
      for (const type of types) this.hooks.before(type, (event: HookEvent) => Reflect.apply(method, owner, [event]));
    }
  }
}
