import { useState } from 'react';
import type { ChangeSelector, Id } from '#client';
import { CommandDialog } from '../ui/command-dialog.js';
import { TimeInput } from '../ui/time-input.js';
import { counted } from '../ui/wording.js';

export interface Subject {
  workspace: Id;
  title: string;
  /** By default, every change. */
  items: ChangeSelector[] | undefined;
  onClose: () => void;
}

export function DiscardDialog({ workspace, title, items, onClose }: Subject) {
  return (
    <CommandDialog
      title={`Discard ${items ? counted(items.length, 'change') : 'every change'} of “${title}”?`}
      confirm="Discard"
      danger
      done="Discarded"
      send={(client) => client.send('DiscardChanges', { workspace, items })}
      onClose={onClose}
    >
      <p>Live stays as it is. A new item is gone for good, with its translations and whatever is new below it.</p>
    </CommandDialog>
  );
}

export function ScheduleDialog({ workspace, title, onClose }: Subject) {
  const [at, setAt] = useState<string | null>(null);
  return (
    <CommandDialog
      title={`Schedule “${title}”`}
      confirm="Schedule"
      disabled={!at}
      done="Scheduled"
      send={(client) => client.send('ScheduleWorkspace', { workspace, at })}
      onClose={onClose}
    >
      <p>All its changes go live together. The workspace is frozen until then.</p>
      <TimeInput label="Publish at" required value={at} onChange={setAt} />
    </CommandDialog>
  );
}

export function UnscheduleDialog({ workspace, title, onClose }: Subject) {
  return (
    <CommandDialog
      title={`Cancel the schedule of “${title}”?`}
      confirm="Unschedule"
      danger
      done="No longer scheduled"
      send={(client) => client.send('ScheduleWorkspace', { workspace, at: null })}
      onClose={onClose}
    >
      <p>Its changes stay, and can be edited again.</p>
    </CommandDialog>
  );
}
