import { Button, Checkbox } from '@mantine/core';
import { CalendarClock, Layers } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'wouter';
import type { Id } from '#client';
import { usePages, useWorkspaces } from '../api/queries.js';
import { itemHref } from '../content/view.js';
import { useDialog } from '../ui/command-dialog.js';
import { Screen } from '../ui/screen.js';
import { Empty, Loaded, More } from '../ui/states.js';
import { When } from '../ui/when.js';
import { counted } from '../ui/wording.js';
import { ChangeCard } from './change-card.js';
import { PublishDialog } from './publish-dialog.js';
import { readChanges, type Change } from './read-changes.js';
import { DiscardDialog, ScheduleDialog, UnscheduleDialog } from './workspace-dialogs.js';

const keyOf = ({ id, language }: Change) => `${id}/${language}`;

const urgencyOf = ({ conflict, status }: Change) => (conflict ? 2 : Number(status === 'AwaitingApproval'));

/** Conflicts and reviews come first. A change keeps its place once they are settled, so nothing jumps away. */
function useUrgentFirst(changes: Change[]): Change[] {
  const [urgencies] = useState(() => new Map<string, number>());
  for (const change of changes) if (!urgencies.has(keyOf(change))) urgencies.set(keyOf(change), urgencyOf(change));
  return changes.toSorted((a, b) => (urgencies.get(keyOf(b)) ?? 0) - (urgencies.get(keyOf(a)) ?? 0));
}

export function WorkspaceScreen({ id: workspace }: { id: Id }) {
  const { title = workspace, scheduledAt } = useWorkspaces().data?.find((one) => one.workspace === workspace) ?? {};
  const pages = usePages(['changes', workspace], (client, cursor) => readChanges(client, workspace, cursor));
  const changes = useUrgentFirst(pages.data ?? []);
  const [ticked, setTicked] = useState<string[]>([]);
  const chosen = changes.filter((change) => ticked.includes(keyOf(change)));
  const items = chosen.length ? chosen.map(({ id, language }) => ({ id, language })) : undefined;
  const which = chosen.length ? `${chosen.length} selected` : 'all';
  const { dialog, open } = useDialog();
  const subject = { workspace, title, items };

  const actions = scheduledAt ? (
    <Button variant="default" onClick={() => open((close) => <UnscheduleDialog {...subject} onClose={close} />)}>
      Cancel the schedule
    </Button>
  ) : (
    changes.length > 0 && (
      <>
        <Button variant="default" onClick={() => open((close) => <DiscardDialog {...subject} onClose={close} />)}>
          Discard {which}
        </Button>
        <Button
          variant="default"
          disabled={chosen.length > 0}
          onClick={() => open((close) => <ScheduleDialog {...subject} onClose={close} />)}
        >
          Schedule
        </Button>
        <Button onClick={() => open((close) => <PublishDialog {...subject} onClose={close} />)}>Publish {which}</Button>
      </>
    )
  );

  return (
    <Screen
      title={title}
      about={
        <>
          What publishing would change in live. <Link href={itemHref(undefined, { workspace })}>Open its tree</Link>
        </>
      }
      actions={actions}
    >
      {scheduledAt && (
        <div className="callout violet">
          <CalendarClock />
          <p>
            It goes live on <When time={scheduledAt} />, and is frozen until then.
          </p>
        </div>
      )}
      <Loaded query={pages}>
        {() =>
          changes.length ? (
            <div className="changes">
              {!scheduledAt && (
                <Checkbox
                  className="select-all"
                  label={`Select ${pages.hasNextPage ? 'the first ' : ''}${counted(changes.length, 'change')}`}
                  checked={chosen.length === changes.length}
                  indeterminate={chosen.length > 0 && chosen.length < changes.length}
                  onChange={() => setTicked(chosen.length ? [] : changes.map(keyOf))}
                />
              )}
              {changes.map((change) => {
                const key = keyOf(change);
                const tick = (on: boolean) =>
                  setTicked(on ? [...ticked, key] : ticked.filter((other) => other !== key));
                return (
                  <ChangeCard
                    key={key}
                    workspace={workspace}
                    change={change}
                    frozen={Boolean(scheduledAt)}
                    ticked={ticked.includes(key)}
                    onTick={tick}
                  />
                );
              })}
              <More of={pages} />
            </div>
          ) : (
            <Empty icon={Layers} title="No changes">
              This workspace is the same as live. Open its tree and edit something.
            </Empty>
          )
        }
      </Loaded>
      {dialog}
    </Screen>
  );
}
