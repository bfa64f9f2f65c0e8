import { Button, Checkbox } from '@mantine/core';
import { Link } from 'wouter';
import type { Id, OutlineEntry } from '#client';
import { useCommand } from '../api/command.js';
import { useWorkspaces } from '../api/queries.js';
import { useSite } from '../api/site.js';
import { itemHref } from '../content/view.js';
import { ReviewButtons } from '../item/review-buttons.js';
import { diffOf, FieldDiffs } from '../ui/field-diffs.js';
import { Problem } from '../ui/states.js';
import { ChangeTag, StatusTag, Tag } from '../ui/tags.js';
import { languageName, titleOf } from '../ui/wording.js';
import { ConflictForm } from './conflict-form.js';
import type { Change } from './read-changes.js';

const STRANDED = {
  deleted: 'The item, its parent or its destination has been deleted in live. Restore that, or discard this change.',
  cycle: 'After a move in live, this move would put a page inside itself. Undo that move, or discard this change.',
};

const placeOf = (path: OutlineEntry[]) => path.slice(0, -1).map(titleOf).join(' / ') || 'the top of the site';

function placeText({ change, language, before, after }: Change): string | undefined {
  const entry = after.at(-1);
  if (change === 'new') return `In ${placeOf(after)}.`;
  if (change === 'deleted') {
    if (entry?.shown) return `Its ${languageName(language)} version leaves live.`;
    return entry?.hasChildren ? 'It leaves live, with everything below it.' : 'It leaves live.';
  }
  if (change !== 'moved') return undefined;
  return before.at(-1)?.parent === entry?.parent
    ? `To another position in ${placeOf(after)}.`
    : `From ${placeOf(before)} to ${placeOf(after)}.`;
}

function Effects({ workspace, change }: { workspace: Id; change: Change }) {
  const { conflict, live, preview } = change;
  if (conflict && conflict.kind !== 'fields') return <p className="padded">{STRANDED[conflict.kind]}</p>;
  const all = preview ? Object.entries(diffOf(live, preview)) : [];
  const diffs = all.filter(([name]) => !conflict?.fields.includes(name));
  const place = placeText(change);
  const unchanged = preview
    ? 'Its content is the same as live.'
    : 'The preview does not show it, as it or its master is deleted or unpublished.';
  return (
    <>
      {place && <p className="padded muted">{place}</p>}
      {diffs.length > 0 && <FieldDiffs fields={Object.fromEntries(diffs)} />}
      {!place && !all.length && <p className="padded muted">{unchanged}</p>}
      {conflict && <ConflictForm workspace={workspace} change={change} fields={conflict.fields} />}
    </>
  );
}

interface Props {
  workspace: Id;
  change: Change;
  frozen: boolean;
  ticked: boolean;
  onTick: (ticked: boolean) => void;
}

export function ChangeCard({ workspace, change, frozen, ticked, onTick }: Props) {
  const { id, language, stored } = change;
  const { version, status, stage, approved, author } = stored;
  const multilingual = useSite().settings.languages.length > 1;
  const ownReview = useWorkspaces().data?.find((one) => one.workspace === workspace)?.review;
  const needsRequest = (change.reviewed || Boolean(ownReview)) && !approved && status !== 'AwaitingApproval' && !frozen;
  const command = useCommand();
  const entry = change.after.at(-1) ?? change.before.at(-1);
  const title = entry ? titleOf(entry) : id;
  const request = () =>
    command.run({
      send: (client) => client.send('SaveContent', { id, version, action: 'RequestApproval' }),
      done: 'Sent for review',
    });
  return (
    <section className="card" aria-label={`${title} (${language})`}>
      <div className="card-head line">
        {!frozen && (
          <Checkbox
            aria-label={`Select ${title} (${language})`}
            checked={ticked}
            onChange={({ target }) => onTick(target.checked)}
          />
        )}
        <h2>
          <Link href={itemHref(id, { language, workspace })}>{title}</Link>
        </h2>
        <ChangeTag change={change.change} />
        {change.conflict && <Tag look={['Conflict', 'red']} />}
        {status !== 'CheckedOut' && <StatusTag status={status} stage={stage} approved={approved} />}
        {/* The author wrote the content, and may have had no part in a move or a deletion. */}
        <span className="muted">
          {[multilingual && languageName(language), ['new', 'modified'].includes(change.change) && author]
            .filter(Boolean)
            .join(' · ')}
        </span>
        <div className="actions">
          {status === 'AwaitingApproval' && <ReviewButtons id={id} title={title} version={stored} />}
          {needsRequest && (
            <Button variant="default" loading={command.pending} onClick={request}>
              Request approval
            </Button>
          )}
        </div>
      </div>
      <Problem error={command.error} />
      <Effects workspace={workspace} change={change} />
    </section>
  );
}
