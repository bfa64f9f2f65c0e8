import type { OutlineEntry } from '#client';
import { useView } from '../content/view.js';
import { Loaded } from '../ui/states.js';
import { useCurrentVersion } from './current-version.js';
import { EditForm } from './edit-form.js';

export function EditTab({ entry }: { entry: OutlineEntry }) {
  const { language, workspace } = useView().view;
  return (
    <Loaded query={useCurrentVersion(entry.id, { language, workspace })}>
      {(version) => <EditForm key={`${language}/${workspace ?? ''}`} entry={entry} version={version} />}
    </Loaded>
  );
}
