import type { ChangeAnswer, Id, Page, SiteClient } from '#client';
import { orNothing } from '../api/queries.js';
import { readPath } from '../content/outline.js';

/** Each change takes a few queries to show. */
const PAGE_SIZE = 20;

/** What live holds now and what publishing would leave there, which is merged and so is no stored version. */
async function withEffects(client: SiteClient, workspace: Id, change: ChangeAnswer) {
  const { id, language, placeholder } = change;
  const pages = placeholder?.parent ? [id, placeholder.parent] : [id];
  const [stored, before, after, permissions] = await Promise.all([
    orNothing(client.ask('GetVersion', { id, version: change.version })),
    readPath(client, id, { language }),
    readPath(client, id, { language, workspace }),
    // Only to offer "Request approval", so a destination that the caller may not read is no error.
    Promise.allSettled(pages.map((page) => client.ask('GetPermissions', { id: page }))),
  ]);
  // It has been discarded since it was listed.
  if (!stored) return undefined;
  const edited = change.change !== 'deleted';
  const [live, preview] = await Promise.all([
    edited && change.change !== 'new'
      ? orNothing(client.ask('GetVersion', { id, version: 'published', language }))
      : null,
    edited && after.at(-1)?.shown
      ? orNothing(client.ask('GetItem', { id, language, workspace, fallback: false }))
      : null,
  ]);
  const reviewed = permissions.some((answer) => answer.status === 'fulfilled' && answer.value.review !== null);
  return { ...change, stored, live: live?.fields, preview: preview?.fields, before, after, reviewed };
}

export type Change = NonNullable<Awaited<ReturnType<typeof withEffects>>>;

/** Read as one, so that a change's status is never shown beside older content. */
export async function readChanges(client: SiteClient, workspace: Id, cursor?: string): Promise<Page<Change>> {
  const { items, next } = await client.ask('ListChanges', { workspace, cursor, limit: PAGE_SIZE });
  const changes = await Promise.all(items.map((change) => withEffects(client, workspace, change)));
  return { items: changes.filter((change) => change !== undefined), next };
}
