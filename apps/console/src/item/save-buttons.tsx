import { Button, Menu } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { ChevronDown } from 'lucide-react';
import { useState } from 'react';
import type { Acknowledgement, SiteClient, VersionAnswer } from '#client';
import type { useCommand } from '../api/command.js';
import { CommandDialog, useDialog } from '../ui/command-dialog.js';
import { TimeInput } from '../ui/time-input.js';
import type { SaveOptions } from './edit-form.js';

interface Saving {
  version: VersionAnswer | null;
  save: (client: SiteClient, options: SaveOptions) => Promise<Acknowledgement>;
  onSaved: () => void;
}

function ScheduleDialog({ version, save, onSaved, onClose }: Saving & { onClose: () => void }) {
  const [startPublish, setStart] = useState(version?.startPublish ?? null);
  const [stopPublish, setStop] = useState(version?.stopPublish ?? null);
  return (
    <CommandDialog
      title="Schedule this version"
      confirm="Schedule"
      done="Scheduled"
      send={(client) => save(client, { action: 'Schedule', startPublish, stopPublish })}
      after={onSaved}
      onClose={onClose}
    >
      <TimeInput label="Publish at" required value={startPublish} onChange={setStart} />
      <TimeInput label="Hide again at" value={stopPublish} onChange={setStop} />
    </CommandDialog>
  );
}

interface Props extends Saving {
  versioned: boolean;
  inWorkspace: boolean;
  edited: boolean;
  blocked: boolean;
  command: ReturnType<typeof useCommand>;
}

export function SaveButtons({ versioned, inWorkspace, edited, blocked, command, ...saving }: Props) {
  const { version, save, onSaved } = saving;
  const { dialog, open } = useDialog();
  const disabled = blocked || command.pending;
  const run = (options: SaveOptions, done: string) => () =>
    command.run({ send: (client) => save(client, options), done, after: onSaved });
  const plainSave = run({}, 'Saved');
  useHotkeys([['mod+S', () => edited && !disabled && plainSave()]], []);

  return (
    <div className="actions">
      {versioned && (
        <>
          <Menu position="top-end">
            <Menu.Target>
              <Button variant="default" disabled={disabled} rightSection={<ChevronDown />}>
                Save and…
              </Button>
            </Menu.Target>
            <Menu.Dropdown>
              <Menu.Item onClick={run({ action: 'RequestApproval' }, 'Sent for review')}>Request approval</Menu.Item>
              <Menu.Item onClick={run({ action: 'CheckIn' }, 'Checked in')}>Check in</Menu.Item>
              <Menu.Item onClick={run({ action: 'CheckOut' }, 'Checked out')}>Check out</Menu.Item>
              {version && (
                <Menu.Item onClick={run({ forceNewVersion: true }, 'Saved as a new version')}>
                  Start a new version
                </Menu.Item>
              )}
              {!inWorkspace && (
                <Menu.Item onClick={() => open((close) => <ScheduleDialog {...saving} onClose={close} />)}>
                  Schedule…
                </Menu.Item>
              )}
            </Menu.Dropdown>
          </Menu>
          <Button
            variant="default"
            disabled={disabled || (!edited && version?.status === 'Published')}
            onClick={run({ action: 'Publish' }, 'Published')}
          >
            {inWorkspace ? 'Publish this change' : 'Publish'}
          </Button>
        </>
      )}
      <Button disabled={blocked || !edited} loading={command.pending} onClick={plainSave}>
        Save
      </Button>
      {dialog}
    </div>
  );
}
