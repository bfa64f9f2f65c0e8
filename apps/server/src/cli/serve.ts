import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { SETTING_NAMES, type ServerSettings } from '../config/settings.js';
import { stopOnSignals } from '../shutdown.js';
import { withSettings } from './options.js';

async function serve(settings: ServerSettings): Promise<void> {
  // On a machine with much memory, V8 lets garbage reach four times the live heap before it collects any.
  setFlagsFromString('--heap-growing-percent=30');
  // After a large command, V8 would expect every command's objects to live long, and make them in the old heap. There they
  // keep each request's data alive, so full collections come twice as often.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Loaded only here, so that help and a bad setting are answered at once.
  const { startServer } = await import('../server.js');
  const logger = (await import('../logging.js')).createLogger(settings.logLevel);
  const server = await startServer(settings, logger);
  stopOnSignals(() => server.close(), settings.shutdownTimeout, logger);
  console.log(server.greeting);
}

export const serveCommand = () =>
  withSettings(new Command('serve').description('Serve commands and queries over HTTP.'), SETTING_NAMES).action(serve);
