import { TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import { useState } from 'react';
import { useSite } from '../api/site.js';
import { CommandDialog } from '../ui/command-dialog.js';
import { Loaded } from '../ui/states.js';
import { counted } from '../ui/wording.js';
import type { Subject } from './workspace-dialogs.js';

export function PublishDialog({ workspace, title, items, onClose }: Subject) {
  const { client } = useSite();
  const [comment, setComment] = useState('');
  const dryRun = useQuery({
    queryKey: [client.id, 'dry run', workspace, items],
    queryFn: () => client.send('PublishWorkspace', { workspace, items, dryRun: true }),
    gcTime: 0,
  });
  return (
    <CommandDialog
      title={`Publish ${items ? `${counted(items.length, 'change')} of ` : ''}“${title}”?`}
      confirm="Publish"
      disabled={!dryRun.isSuccess}
      done="Published"
      send={() => client.send('PublishWorkspace', { workspace, items, comment: comment.trim() || undefined })}
      onClose={onClose}
    >
      {dryRun.error && <p>A dry run shows that this cannot be published yet.</p>}
      <Loaded query={dryRun}>
        {({ count, warnings }) => (
          <div className={`callout ${warnings.length ? 'amber' : 'green'}`} role="status">
            <CircleCheck />
            <div>
              <strong>The dry run passed</strong>
              <p>{counted(count, 'change')} will go live as one release.</p>
              {warnings.map(({ detail }, index) => (
                <p key={index}>{detail}</p>
              ))}
            </div>
          </div>
        )}
      </Loaded>
      {!dryRun.error && (
        <TextInput label="Comment" value={comment} onChange={({ target }) => setComment(target.value)} />
      )}
    </CommandDialog>
  );
}
