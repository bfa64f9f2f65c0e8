// Keeps a full-text index of what the public sees of a site in English. Stop it at any moment: it resumes where it was.
// With a TOKEN that holds `subscribe`, run: npx tsx examples/search-indexer.ts http://127.0.0.1:4800 demo index.sqlite
import Database from 'better-sqlite3';
import { GalleyClient, isGalleyError, type CloudEvent } from 'galley-versioning/client';

const [url = 'http://127.0.0.1:4800', site = 'demo', file = 'index.sqlite'] = process.argv.slice(2);
const subscriber = new GalleyClient({ url, token: process.env.TOKEN }).site(site);
// The feed shows drafts and restricted pages too. Reading with no token keeps them out of the index.
const visitor = new GalleyClient({ url }).site(site);

const db = new Database(file);
db.exec(`
  PRAGMA journal_mode = WAL;
  CREATE VIRTUAL TABLE IF NOT EXISTS pages USING fts5(id UNINDEXED, text);
  CREATE TABLE IF NOT EXISTS progress (id INTEGER PRIMARY KEY, position INTEGER)`);

/** These change one item. The others can change who sees a whole subtree, or all of the site. */
const OF_ONE_ITEM = ['Published', 'Unpublished', 'BecameVisible', 'Expired'] as const;
const OF_MANY = [
  'Deleted',
  'Restored',
  'Moved',
  'PermissionsChanged',
  'Transitioned',
  'SiteConfigured',
  'TypeDefined',
  'WorkflowDefined',
] as const;

/** The one item that an event affects, if it is only one. A page's publish can bring permissions with it. */
const onlyItemOf = ({ type, subject, data }: CloudEvent) =>
  OF_ONE_ITEM.some((one) => one === type) && !('permissions' in data) ? subject : undefined;

async function visible(id: string | undefined, minPosition: number) {
  const view = { language: 'en', minPosition };
  const items = [];
  try {
    if (id) items.push(await visitor.ask('GetItem', { id, ...view }));
    else for await (const item of visitor.list('ListItems', view)) items.push(item);
  } catch (error) {
    if (!isGalleyError(error, 'NotFound')) throw error;
  }
  return items;
}

const after = db.prepare<[], number>('SELECT position FROM progress').pluck().get() ?? 0;
console.log(`Following ${site} after position ${after}`);

for await (const event of subscriber.follow({ after, types: [...OF_ONE_ITEM, ...OF_MANY] })) {
  const only = onlyItemOf(event);
  const items = await visible(only, event.position);
  // The index and the position change together, so a crash neither skips an event nor applies one twice.
  db.transaction(() => {
    db.prepare('DELETE FROM pages WHERE id = coalesce(?, id)').run(only ?? null);
    for (const { id, fields } of items) {
      const text = Object.values(fields).filter((value) => typeof value === 'string');
      db.prepare('INSERT INTO pages VALUES (?, ?)').run(id, text.join('\n'));
    }
    db.prepare('REPLACE INTO progress VALUES (1, ?)').run(event.position);
  })();
  console.log(`Indexed ${event.type} at ${event.position}`);
}
