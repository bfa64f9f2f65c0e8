import { InvalidArgumentError, Option } from 'commander';

export const dataOption = () =>
  new Option('--data <folder>', 'where the log, the views and the secret are kept')
    .env('GALLEY_DATA')
    .default('./data');

export const storeOption = () =>
  new Option('--store <url>', 'an EventStoreDB, as esdb://…; without it the log is embedded').env('GALLEY_STORE');

export const commaList = (text: string): string[] =>
  text
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);

export const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
};
