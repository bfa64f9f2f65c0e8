import { Button, Checkbox } from '@mantine/core';
import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { TrashAnswer } from '#client';
import { usePages } from '../api/queries.js';
import { CommandDialog, useDialog } from '../ui/command-dialog.js';
import { textOf, valueOf } from '../ui/field-diffs.js';
import { Screen } from '../ui/screen.js';
import { Empty, Loaded, More } from '../ui/states.js';
import { When } from '../ui/when.js';

const nameOf = ({ id, fields }: TrashAnswer) => textOf(valueOf(fields, 'title')) || id;

function RestoreDialog({ of, onClose }: { of: TrashAnswer; onClose: () => void }) {
  const [publish, setPublish] = useState(true);
  return (
    <CommandDialog
      title={`Restore “${nameOf(of)}”?`}
      confirm="Restore"
      done="Restored"
      send={(client) => client.send('RestoreItem', { id: of.id, publish })}
      onClose={onClose}
    >
      <p>It goes back to where it was, with whatever was deleted along with it.</p>
      <Checkbox
        label="Put what was published back in live"
        checked={publish}
        onChange={({ target }) => setPublish(target.checked)}
      />
    </CommandDialog>
  );
}

export function TrashScreen() {
  const pages = usePages(['trash'], (client, cursor) => client.ask('ListTrash', { cursor }));
  const { dialog, open } = useDialog();
  return (
    <Screen title="Trash" about="Deleted items keep their ids and versions.">
      <Loaded query={pages}>
        {(items) =>
          items.length ? (
            <ul className="card rows">
              {items.map((one) => (
                <li key={one.id}>
                  <div>
                    <strong>{nameOf(one)}</strong>
                    <p className="muted">
                      {one.type} · <code>{one.id}</code> · deleted by {one.deletedBy} · <When time={one.deletedAt} />
                    </p>
                  </div>
                  <Button variant="default" onClick={() => open((close) => <RestoreDialog of={one} onClose={close} />)}>
                    Restore
                  </Button>
                </li>
              ))}
            </ul>
          ) : (
            <Empty icon={Trash2} title="The trash is empty" />
          )
        }
      </Loaded>
      <More of={pages} />
      {dialog}
    </Screen>
  );
}
