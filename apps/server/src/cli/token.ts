import { Command, Option } from 'commander';
import { loadSecret } from '../tokens/secret.js';
import { signToken } from '../tokens/sign.js';
import { commaList, dataOption, wholeNumber } from './options.js';

interface TokenOptions {
  data: string;
  user: string;
  groups?: string[];
  roles?: string[];
  sites?: string[];
  superuser?: boolean;
  hours: number;
}

async function printToken({ data, user, hours, ...claims }: TokenOptions): Promise<void> {
  console.log(await signToken(loadSecret(data), { id: user, ...claims }, hours));
}

export const tokenCommand = () =>
  new Command('token')
    .description('Print a token, signed with GALLEY_JWT_SECRET or else the secret in the data folder.')
    .requiredOption('--user <id>', 'whom it names')
    .option('--groups <a,b>', 'their groups', commaList)
    .option('--roles <a,b>', 'their roles', commaList)
    .option('--sites <a,b>', 'the only sites that it is good for', commaList)
    .option('--superuser', 'passes every permission check')
    .addOption(new Option('--hours <number>', 'how long it is valid').default(24).argParser(wholeNumber(1, 87_600)))
    .addOption(dataOption())
    .action(printToken);
