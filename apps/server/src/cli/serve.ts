import { Command, Option } from 'commander';
import type { ServerSettings } from '../server.js';
import { commaList, dataOption, storeOption, wholeNumber } from './options.js';

async function serve(settings: ServerSettings): Promise<void> {
  // Loaded only here, so that the other commands start at once.
  const { startServer } = await import('../server.js');
  const server = await startServer(settings);
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => void server.close().then(() => process.exit(0)));
  console.log(server.greeting);
}

export const serveCommand = () =>
  new Command('serve')
    .description('Serve commands and queries over HTTP.')
    .addOption(
      new Option('--port <number>', '0 takes a free port')
        .env('GALLEY_PORT')
        .default(4800)
        .argParser(wholeNumber(0, 65535)),
    )
    .addOption(new Option('--host <address>', 'the address to listen on').env('GALLEY_HOST').default('127.0.0.1'))
    .addOption(dataOption())
    .addOption(storeOption())
    .addOption(
      new Option('--plugin <file>', 'a module that registers hooks; may be repeated')
        .env('GALLEY_PLUGIN')
        .default([], 'none')
        .argParser((files, earlier: string[]) => [...earlier, ...commaList(files)]),
    )
    .addOption(
      new Option('--demo', 'create the site "demo" if it is missing, and print a token for it').env('GALLEY_DEMO'),
    )
    .action(serve);
