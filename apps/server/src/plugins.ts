import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { StartupError, type Hooks } from '#engine';

/** What a plugin's default export is called with. */
export type PluginHost = Pick<Hooks, 'before'>;

type Plugin = (galley: PluginHost) => unknown;

const isPlugin = (value: unknown): value is Plugin => typeof value === 'function';

export async function loadPlugin(file: string, hooks: Hooks): Promise<void> {
  try {
    const exports: unknown = await import(pathToFileURL(resolve(file)).href);
    const plugin =
      typeof exports === 'object' && exports !== null && 'default' in exports ? exports.default : undefined;
    if (!isPlugin(plugin)) throw new Error('its default export must be a function that takes "galley"');
    await plugin({ before: (type, hook) => hooks.before(type, hook) });
  } catch (error) {
    const why = error instanceof Error ? error.message : String(error);
    throw new StartupError(`The plugin ${file} cannot be loaded: ${why.replace(/ imported from .*|\n[^]*/, '')}`, {
      cause: error,
    });
  }
}
