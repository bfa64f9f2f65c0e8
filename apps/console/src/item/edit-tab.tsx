import type { Id, OutlineEntry, SiteClient } from '#client';
import { orNothing, useRead } from '../api/queries.js';
import { useView, type View } from '../content/view.js';
import { Loaded } from '../ui/states.js';
import { EditForm } from './edit-form.js';

/** The version that a save would load, or `null` if a save would start this language. */
async function readCurrent(client: SiteClient, id: Id, { language, workspace }: View) {
  const { items } = await client.ask('ListVersions', { id, language, limit: 1 });
  return items.length ? orNothing(client.ask('GetVersion', { id, version: 'current', language, workspace })) : null;
}

export function EditTab({ entry }: { entry: OutlineEntry }) {
  const { language, workspace } = useView().view;
  const current = useRead(['current', entry.id, language, workspace], (client) =>
    readCurrent(client, entry.id, { language, workspace }),
  );
  return (
    <Loaded query={current}>
      {(version) => <EditForm key={`${language}/${workspace ?? ''}`} entry={entry} version={version} />}
    </Loaded>
  );
}
