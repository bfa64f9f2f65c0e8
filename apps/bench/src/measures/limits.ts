import assert from 'node:assert/strict';
import { isRecord, LIMITS } from '#contracts';
import { publishNew, type GeneratedSite } from '../generated-site.js';
import { figure, progress, table } from '../report.js';
import { millisecondsOf } from '../timing.js';

const NEARLY_ALL = LIMITS.requestBytes - 1000;
const save = (fields: string) => `{"type": "page", "fields": ${fields}}`;

/** Each as far past its limit as a request can go. */
const CASES: [name: string, code: string, path: string, body?: () => string][] = [
  ['A request', 'TooLarge', '/commands/SaveContent', () => ' '.repeat(LIMITS.requestBytes + 1)],
  ['A version', 'TooLarge', '/commands/SaveContent', () => save(`{"body": "${'x'.repeat(NEARLY_ALL)}"}`)],
  ['Levels of JSON', 'ValidationFailed', '/commands/SaveContent', () => '['.repeat(NEARLY_ALL)],
  ['Values of JSON', 'TooLarge', '/commands/SaveContent', () => save(`[${'{},'.repeat(NEARLY_ALL / 3 - 1)}{}]`)],
  [
    'Commands of a batch',
    'TooLarge',
    '/commands/Batch',
    () => JSON.stringify({ commands: new Array(200_000).fill({ name: 'SaveContent', data: {} }) }),
  ],
  [
    'Levels of pages',
    'ValidationFailed',
    '/commands/SaveContent',
    () => JSON.stringify({ type: 'page', parent: `deep-${LIMITS.pageDepth}` }),
  ],
  ['Items of a tree', 'TooLarge', '/tree'],
];

/** For a server whose heap is limited, on a site with more items than a tree may hold. */
export async function measureLimits({ root }: GeneratedSite): Promise<void> {
  progress('Preparing a deep branch');
  await root.sendAll(
    Array.from({ length: LIMITS.pageDepth }, (_, level) =>
      publishNew(`deep-${level + 1}`, level ? `deep-${level}` : null),
    ),
  );
  const row = table('Past the limit of', 'Refused as', 'In ms');
  for (const [name, code, path, bodyOf] of CASES) {
    const body = bodyOf?.();
    const ms = await millisecondsOf(async () => {
      const { answer } = await root.request(path, body);
      assert.equal(isRecord(answer) && answer.code, code);
    });
    row(name, code, figure(ms));
  }
}
