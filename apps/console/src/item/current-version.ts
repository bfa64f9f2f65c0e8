import type { Id } from '#client';
import { orNothing, useRead } from '../api/queries.js';
import type { View } from '../content/view.js';

/** The version that a save would load, or `null` if a save would start this language. */
export const useCurrentVersion = (id: Id, { language, workspace }: View) =>
  useRead(['current', id, language, workspace], async (client) => {
    const { items } = await client.ask('ListVersions', { id, language, limit: 1 });
    return items.length ? orNothing(client.ask('GetVersion', { id, version: 'current', language, workspace })) : null;
  });
