import { Command } from 'commander';
import { SETTING_NAMES, type Settings } from '../config/settings.js';
import { withSettings } from './options.js';

async function serve(settings: Settings): Promise<void> {
  // Loaded only here, so that help and a bad setting are answered at once.
  const { startServer } = await import('../server.js');
  const server = await startServer(settings);
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => void server.close().then(() => process.exit(0)));
  console.log(server.greeting);
}

export const serveCommand = () =>
  withSettings(new Command('serve').description('Serve commands and queries over HTTP.'), SETTING_NAMES).action(serve);
