import { Button, TextInput } from '@mantine/core';
import { useState } from 'react';
import type { Acknowledgement, ApprovalResult, Id, SiteClient, VersionAnswer } from '#client';
import { CommandDialog, useDialog } from '../ui/command-dialog.js';

interface Props {
  id: Id;
  title: string;
  /** As it is shown. A verdict is refused if it has been written since. */
  version: Pick<VersionAnswer, 'version' | 'revision' | 'stage'>;
}

type Outcome = Acknowledgement & Pick<ApprovalResult, 'status'> & Partial<ApprovalResult>;

function approvalText({ status, stage }: Outcome): string {
  if (stage) return `It now waits in the stage “${stage}”`;
  if (status === 'Published') return 'Approved and published';
  return status === 'DelayedPublish' ? 'Approved and scheduled' : 'Approved. It is not published yet';
}

function VerdictDialog({
  id,
  title,
  version: shown,
  approve,
  onClose,
}: Props & { approve: boolean; onClose: () => void }) {
  const [comment, setComment] = useState('');
  const verdict = {
    id,
    version: shown.version,
    expectedRevision: shown.revision,
    comment: comment.trim() || undefined,
  };
  const send = (client: SiteClient): Promise<Outcome> =>
    approve ? client.send('ApproveVersion', verdict) : client.send('SaveContent', { ...verdict, action: 'Reject' });
  const verb = approve ? 'Approve' : 'Reject';
  return (
    <CommandDialog
      title={`${verb} version ${shown.version} of “${title}”?`}
      confirm={verb}
      danger={!approve}
      done={approve ? approvalText : 'Rejected'}
      send={send}
      onClose={onClose}
    >
      <p>
        {approve
          ? `It passes ${shown.stage ? `the stage “${shown.stage}”` : 'its review'}.`
          : 'Its review ends, and its author can edit it again.'}
      </p>
      <TextInput label="Comment" value={comment} onChange={({ target }) => setComment(target.value)} />
    </CommandDialog>
  );
}

export function ReviewButtons(props: Props) {
  const { dialog, open } = useDialog();
  const ask = (approve: boolean) => () =>
    open((close) => <VerdictDialog {...props} approve={approve} onClose={close} />);
  return (
    <>
      <Button variant="default" onClick={ask(false)}>
        Reject
      </Button>
      {props.version.stage && (
        <Button variant="light" onClick={ask(true)}>
          Approve
        </Button>
      )}
      {dialog}
    </>
  );
}
