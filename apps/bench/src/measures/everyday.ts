import assert from 'node:assert/strict';
import { bodyOf, folderId, OPEN_CHANGES, pageId, PAGES_A_FOLDER, type GeneratedSite } from '../generated-site.js';
import { figure, progress, table, times } from '../report.js';
import { compare, type Operation } from '../timing.js';

/** A prime stride visits every page in a scattered order, so that no cache holds the next one. */
const scattered = (turn: number, count: number) => (turn * 7919) % count;

const OPERATIONS: Record<string, (site: GeneratedSite) => Operation> = {
  'Read a page':
    ({ editor, pages }) =>
    async (turn) => {
      const id = pageId(scattered(turn, pages));
      assert.equal((await editor.ask('GetItem', id)).fields.title, id);
    },
  'Look up by slug':
    ({ editor, pages }) =>
    async (turn) => {
      const id = pageId(scattered(turn, pages));
      assert.equal((await editor.ask('ListItems', '', `type=page&field=slug&value=${id}`)).items[0]?.id, id);
    },
  'List 50 children':
    ({ editor, folders }) =>
    async (turn) => {
      const folder = scattered(turn, folders);
      const { items } = await editor.ask('ListItems', '', `parent=${folderId(folder)}&limit=50`);
      assert.equal(items[49]?.id, pageId(folder * PAGES_A_FOLDER + 49));
    },
  'Preview in a workspace':
    ({ editor, pages }) =>
    async (turn) => {
      const page = turn % 2 ? scattered(turn, pages) : turn % OPEN_CHANGES;
      const { fields } = await editor.ask('GetItem', pageId(page), `workspace=open-${page % 3}`);
      assert.equal(fields.title, page < OPEN_CHANGES ? 'pending' : pageId(page));
    },
  'Save a draft':
    ({ editor, pages }) =>
    async (turn) => {
      // As many pages on each site, so that each has the same mix of first saves and later ones.
      const id = pageId(scattered(turn % 2000, pages));
      assert.equal(
        (await editor.send('SaveContent', { id, workspace: 'drafts', fields: { body: bodyOf(turn + 1) } })).status,
        'CheckedOut',
      );
    },
  'Save, then release that item':
    ({ editor, pages }) =>
    async (turn) => {
      const id = pageId(scattered(turn, pages));
      await editor.send('SaveContent', { id, workspace: 'release', fields: { body: bodyOf(turn + 1) } });
      assert.equal((await editor.send('PublishWorkspace', { workspace: 'release', items: [{ id }] })).count, 1);
    },
};

/** The same requests on a small site and a large one. */
export async function measureEveryday(small: GeneratedSite, large: GeneratedSite, seconds: number): Promise<void> {
  const row = table(
    'Per second (median / 99th percentile, ms)',
    ...[small, large].map(({ items }) => `${figure(items)} items`),
    'Cost',
  );
  for (const [name, operationOn] of Object.entries(OPERATIONS)) {
    progress(name);
    const timings = await compare([operationOn(small), operationOn(large)], seconds);
    const [few = NaN, many = NaN] = timings.map(({ perSecond }) => perSecond);
    row(
      name,
      ...timings.map(
        ({ perSecond, medianMs, p99Ms }) => `${figure(perSecond)} (${figure(medianMs)} / ${figure(p99Ms)})`,
      ),
      times(few / many),
    );
  }
}
