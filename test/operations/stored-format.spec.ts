// The fixture is a log as the first release wrote it. It is never regenerated: every later release must read it so.
import { EVENT_FORMAT } from '#contracts';
import { Sites } from '#engine';
import { importSite } from '#event-log';
import { ROOT, useGalley } from '#test/kit/galley';

const galley = await useGalley();
await importSite(galley.app.get(Sites).log, 'test/fixtures/format-1.jsonl', { format: EVENT_FORMAT });
const site = galley.connect('bookshop', ROOT);
const anonymous = galley.connect('bookshop', { id: null });

describe('a log of format 1', () => {
  test('gives what is live, and to whom', async () => {
    expect(await site.outline()).toBe('home(about(staff atlas) legal news fair)');
    expect(await anonymous.outline()).toBe('home(about(atlas) legal news fair)');
    expect(await anonymous.fields('about')).toEqual({ title: 'About us', slug: 'about', price: 5 });
    expect(await anonymous.title('home', { language: 'de' })).toBe('Bücher');
    expect(await galley.connect('bookshop', { id: 'sam', groups: ['staff'] }).title('staff')).toBe('Staff');
  });

  test('gives the history', async () => {
    const versions = await site.list('ListVersions', { id: 'about' });
    expect(versions.map(({ version, parentVersion, status }) => [version, parentVersion, status])).toEqual([
      [4, 1, 'PreviouslyPublished'],
      [3, 1, 'Published'],
      [1, null, 'PreviouslyPublished'],
    ]);
    expect(await site.outline({ at: 53 })).toBe('home(about staff jobs legal sale atlas)');
    expect(await site.list('ListReleases')).toMatchObject([{ workspace: 'spring', count: 4, comment: 'Spring' }]);
    expect(await site.list('ListTrash')).toMatchObject([{ id: 'sale' }]);
    expect(await site.list('ListVersions', { id: 'home' })).toContainEqual(
      expect.objectContaining({ label: 'Opening day' }),
    );
    expect((await site.events()).map(({ position }) => position)).toEqual(
      Array.from({ length: 158 }, (_, at) => at + 1),
    );
  });

  test('gives the work in progress', async () => {
    expect(await site.changes('winter')).toMatchObject([{ id: 'home', change: 'modified' }]);
    expect(await site.version('legal', 2)).toMatchObject({ status: 'AwaitingApproval', stage: 'sign' });
    expect((await site.ask('GetWorkflows', { id: 'atlas' })).items).toMatchObject([
      { workflow: 'proofing', state: 'proofed' },
    ]);
    const at = '2999-01-02T00:00:00Z';
    expect([await site.title('home', { at }), await site.title('later', { at })]).toEqual(['Winter', 'Later']);
  });

  test('answers a repeated command with its first result', async () => {
    const body = { id: 'atlas', type: 'book', parent: 'home', fields: { title: 'Atlas' }, action: 'Publish' };
    const ann = galley.connect('bookshop', { id: 'ann', superuser: true });
    expect(await ann.save(body, { idempotencyKey: 'add-atlas' })).toMatchObject({ version: 1, position: 53 });
  });
});
