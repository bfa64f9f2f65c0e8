import { Button, Menu } from '@mantine/core';
import { ChevronDown } from 'lucide-react';
import { useLocation } from 'wouter';
import type { OutlineEntry, SiteClient } from '#client';
import { useWorkspaceTitle } from '../api/queries.js';
import { useView } from '../content/view.js';
import { CommandDialog, useDialog } from '../ui/command-dialog.js';
import { titleOf } from '../ui/wording.js';
import { NewItemDialog } from './new-item-dialog.js';

export function ItemMenu({ entry }: { entry: OutlineEntry }) {
  const { view, hrefOf } = useView();
  const { workspace } = view;
  const workspaceTitle = useWorkspaceTitle();
  const [, navigate] = useLocation();
  const { dialog, open } = useDialog();
  const { id } = entry;

  const unpublish = (close: () => void) => (
    <CommandDialog
      title={`Unpublish “${titleOf(entry)}”?`}
      confirm="Unpublish"
      danger
      done="Unpublished"
      send={(client) => client.send('UnpublishContent', { id })}
      onClose={close}
    >
      <p>It leaves live at once, in every language, and its schedules end. Its versions stay.</p>
    </CommandDialog>
  );

  /** Leaves before the screen refreshes, which would ask for the item again. */
  async function deleteAndLeave(client: SiteClient) {
    const mark = workspace !== undefined && entry.change !== 'new';
    const result = await client.send('DeleteItem', {
      id,
      workspace,
      recursive: entry.hasChildren,
      mark: mark || undefined,
    });
    navigate(hrefOf(entry.parent ?? undefined));
    return result;
  }

  const remove = (close: () => void) => (
    <CommandDialog
      title={`Delete “${titleOf(entry)}”${entry.hasChildren ? ' and everything below it' : ''}?`}
      confirm="Delete"
      danger
      done={workspace ? 'Deleted in the workspace' : 'Moved to the trash'}
      send={deleteAndLeave}
      onClose={close}
    >
      {workspace ? (
        <p>
          {entry.change === 'new'
            ? `It is new in ${workspaceTitle(workspace)}, so it is discarded. That cannot be undone.`
            : `It stays live until ${workspaceTitle(workspace)} is published.`}
        </p>
      ) : (
        <p>It leaves live at once, in every language. You can restore it from the trash.</p>
      )}
    </CommandDialog>
  );

  return (
    <>
      <Menu position="bottom-end">
        <Menu.Target>
          <Button variant="default" rightSection={<ChevronDown />}>
            Actions
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {entry.kind === 'page' && (
            <Menu.Item onClick={() => open((close) => <NewItemDialog parent={entry} onClose={close} />)}>
              New item below…
            </Menu.Item>
          )}
          <Menu.Item onClick={() => navigate(`/events?item=${id}`)}>Show its events</Menu.Item>
          <Menu.Divider />
          {!workspace && (
            <Menu.Item color="red" onClick={() => open(unpublish)}>
              Unpublish…
            </Menu.Item>
          )}
          <Menu.Item color="red" onClick={() => open(remove)}>
            Delete…
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
      {dialog}
    </>
  );
}
