import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { EMPTY, exportSite, importSite, TransferRefused, type Commit, type EventLog } from '#event-log';
import { bulk, commitOf, commitsIn, newSite } from './commits.js';
import { scratchFolder, STORES, type StoreKind } from './stores.js';

const openNew = async ({ create }: StoreKind) => (await create())();
const [EMBEDDED, DOUBLE] = STORES as [StoreKind, StoreKind];

async function linesOf(log: EventLog, site: string, format = 1): Promise<string[]> {
  const lines = [];
  for await (const line of exportSite(log, site, { format })) lines.push(line);
  return lines;
}

async function exportOf(commits: Commit[], format = 1) {
  const [log, site] = [await openNew(EMBEDDED), newSite()];
  await log.append(site, EMPTY, commits);
  return { site, lines: await linesOf(log, site, format) };
}

function fileWith(content: string | Buffer): string {
  const file = join(scratchFolder(), 'site.jsonl');
  writeFileSync(file, content);
  return file;
}

const COMMITS = [
  commitOf(0, [{ title: 'Grüße 𝄞 \u2028\r\n' }, { 2: 'b', 1: 'a' }]),
  commitOf(2, [], { receipt: { key: 'k', fingerprint: 'f', result: {} } }),
  commitOf(2, [{ title: 'Draft' }]),
];

describe.each(STORES)('an import into $name', (store) => {
  it('gives the same commits, and the same bytes when exported again', async () => {
    const commits = [...COMMITS, commitOf(3, bulk(2, 1_200_000))];
    const { site, lines } = await exportOf(commits);
    const log = await openNew(store);

    expect(await importSite(log, fileWith(lines.join('')), { format: 1 })).toEqual({ site, commits: 4, position: 5 });
    expect(await commitsIn(log, site)).toEqual(commits);
    expect((await linesOf(log, site)).join('') === lines.join('')).toBe(true);
  });

  it('leaves a site that exists as it is', async () => {
    const { site, lines } = await exportOf(COMMITS);
    const log = await openNew(store);
    const own = commitOf(0, [{}]);
    await log.append(site, EMPTY, [own]);

    await expect(importSite(log, fileWith(lines.join('')), { format: 1 })).rejects.toThrow('already exists');
    expect(await commitsIn(log, site)).toEqual([own]);
  });

  it('is refused the second time', async () => {
    const file = fileWith((await exportOf(COMMITS)).lines.join(''));
    const log = await openNew(store);
    await importSite(log, file, { format: 1 });
    await expect(importSite(log, file, { format: 1 })).rejects.toThrow('already exists');
  });

  it('leaves no site when the file is cut short while it is being stored, and can be run again', async () => {
    const commits = [0, 1, 2, 3].map((after) => commitOf(after, bulk(1, 600_000)));
    const { site, lines } = await exportOf(commits);
    const [log, file] = [await openNew(store), fileWith(lines.join(''))];
    let steps = 0;
    const onProgress = (step: string) => {
      if (step === 'storing' && ++steps === (store.shared ? 5 : 1)) writeFileSync(file, lines.slice(0, -1).join(''));
    };

    await expect(importSite(log, file, { format: 1, onProgress })).rejects.toThrow('cut short');
    expect(await log.sites()).not.toContain(site);
    await importSite(log, fileWith(lines.join('')), { format: 1 });
    expect(await commitsIn(log, site)).toEqual(commits);
  });
});

describe('an export file', () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

  it.each<[string, (text: string) => string | Buffer]>([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['UTF-16', utf16],
    ['big-endian UTF-16', (text) => utf16(text).swap16()],
    ['no last line end', (text) => text.trimEnd()],
    ['blank lines', (text) => text.replaceAll('\n', '\n \n')],
  ])('is imported with %s', async (_, save) => {
    const { site, lines } = await exportOf(COMMITS);
    const log = await openNew(EMBEDDED);
    await importSite(log, fileWith(save(lines.join(''))), { format: 1 });
    expect(await commitsIn(log, site)).toEqual(COMMITS);
  });

  it.each<[string, (lines: string[]) => string | Buffer, string]>([
    ['is empty', () => '', 'The file is empty.'],
    ['lacks its trailer', (lines) => lines.slice(0, 4).join(''), 'Line 4 is the last, but not the end'],
    ['ends inside a line', (lines) => lines.slice(0, 3).join('').slice(0, -9), 'Line 3 is not a JSON object'],
    ['has a changed letter', (lines) => lines.join('').replace('Draft', 'Draff'), 'Line 4 fails its checksum'],
    ['lacks a line', (lines) => lines.toSpliced(2, 1).join(''), 'Line 3 fails its checksum'],
    ['repeats a line', (lines) => lines.toSpliced(2, 0, lines[2]!).join(''), 'Line 4 fails its checksum'],
    ['has another site in its header', (lines) => lines.join('').replace('site-', 'x'), 'Line 1 fails its checksum'],
    ['was saved as Latin-1', (lines) => Buffer.from(lines.join(''), 'latin1'), 'Line 2 '],
    ['lacks its header', (lines) => lines.slice(1).join(''), 'Line 1 is not the header'],
    ['is compressed', (lines) => gzipSync(lines.join('')), 'Line 1 is not the header'],
    ['goes on after its trailer', (lines) => lines.join('').repeat(2), 'Line 6 follows the end'],
    ['has a newer layout', (lines) => lines.join('').replace('"layout":1', '"layout":2'), 'needs a newer Galley'],
  ])('is refused when it %s', async (_, damage, message) => {
    const { lines } = await exportOf(COMMITS);
    const log = await openNew(EMBEDDED);
    const importing = importSite(log, fileWith(damage(lines)), { format: 1 });

    await expect(importing).rejects.toThrow(TransferRefused);
    await expect(importing).rejects.toThrow(message);
    expect(await log.sites()).toEqual([]);
  });

  it.each([
    [
      'a newer format',
      [commitOf(0, [{}], { format: 2 })],
      2,
      'Line 1 has event format 2, and this Galley reads up to 1',
    ],
    ['a gap in its positions', [commitOf(1, [{}])], 1, 'Line 2 ends at position 2, but should at 1.'],
    ['an id that is no UUID', [commitOf(0, [{}], { id: 'one' })], 1, 'Line 2 is not a commit.'],
  ])('is refused for %s', async (_, commits, format, message) => {
    const file = fileWith((await exportOf(commits, format)).lines.join(''));
    await expect(importSite(await openNew(DOUBLE), file, { format: 1 })).rejects.toThrow(message);
  });

  it('is not written for a site that does not exist, or for events of a newer format', async () => {
    await expect(linesOf(await openNew(EMBEDDED), 'nope')).rejects.toThrow('There is no site "nope"');
    await expect(exportOf([commitOf(0, [{}], { format: 2 })])).rejects.toThrow('export it with a newer Galley');
  });
});
