import type { ChangeAnswer, Id, SiteClient } from '#client';
import { orNothing } from '../api/queries.js';
import { readPath } from '../content/outline.js';

/** A change with what live holds now and what publishing would leave there, which is merged and so no stored version. */
export async function readChangeFacts(client: SiteClient, workspace: Id, change: ChangeAnswer) {
  const { id, language } = change;
  const [version, before, after] = await Promise.all([
    client.ask('GetVersion', { id, version: change.version }),
    readPath(client, id, { language }),
    readPath(client, id, { language, workspace }),
  ]);
  const [live, preview] = await Promise.all([
    change.change === 'new' ? null : orNothing(client.ask('GetVersion', { id, version: 'published', language })),
    after.at(-1)?.shown ? orNothing(client.ask('GetItem', { id, language, workspace, fallback: false })) : null,
  ]);
  return { version, live: live?.fields, preview: preview?.fields, before, after };
}

export type ChangeFacts = Awaited<ReturnType<typeof readChangeFacts>>;
