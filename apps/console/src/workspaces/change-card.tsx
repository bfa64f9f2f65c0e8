import { Button, Checkbox } from '@mantine/core';
import { Link } from 'wouter';
import type { ChangeAnswer, Id, OutlineEntry } from '#client';
import { useCommand } from '../api/command.js';
import { useRead, useWorkspaces } from '../api/queries.js';
import { useSite } from '../api/site.js';
import { itemHref } from '../content/view.js';
import { ReviewButtons } from '../item/review-buttons.js';
import { diffOf, FieldDiffs } from '../ui/field-diffs.js';
import { Loaded, Problem } from '../ui/states.js';
import { ChangeTag, StatusTag, Tag } from '../ui/tags.js';
import { languageName, titleOf } from '../ui/wording.js';
import { readChangeFacts, type ChangeFacts } from './change-facts.js';
import { ConflictForm } from './conflict-form.js';

const STRANDED = {
  deleted: 'The item, its parent or its destination has been deleted in live. Restore that, or discard this change.',
  cycle: 'After a move in live, this move would put a page inside itself. Undo that move, or discard this change.',
};

const placeOf = (path: OutlineEntry[]) => path.slice(0, -1).map(titleOf).join(' / ') || 'the top of the site';

function placeText({ change }: ChangeAnswer, { before, after }: ChangeFacts): string | undefined {
  if (change === 'new') return `In ${placeOf(after)}.`;
  if (change === 'deleted')
    return after.at(-1)?.hasChildren ? 'It leaves live, with everything below it.' : 'It leaves live.';
  if (change !== 'moved') return undefined;
  return before.at(-1)?.parent === after.at(-1)?.parent
    ? `To another position in ${placeOf(after)}.`
    : `From ${placeOf(before)} to ${placeOf(after)}.`;
}

function Effects({ workspace, change, facts }: { workspace: Id; change: ChangeAnswer; facts: ChangeFacts }) {
  const { conflict } = change;
  if (conflict && conflict.kind !== 'fields') return <p className="padded">{STRANDED[conflict.kind]}</p>;
  const all = facts.preview && change.change !== 'deleted' ? Object.entries(diffOf(facts.live, facts.preview)) : [];
  const diffs = all.filter(([name]) => !conflict?.fields.includes(name));
  const place = placeText(change, facts);
  return (
    <>
      {place && <p className="padded muted">{place}</p>}
      {diffs.length > 0 && <FieldDiffs fields={Object.fromEntries(diffs)} />}
      {!place && !all.length && <p className="padded muted">Its content is the same as live.</p>}
      {conflict && <ConflictForm workspace={workspace} change={change} fields={conflict.fields} facts={facts} />}
    </>
  );
}

/** Whether a review covers the change, as far as its page in live or the workspace says. */
function useUnderReview(workspace: Id, { id, placeholder }: ChangeAnswer): boolean {
  const own = useWorkspaces().data?.find((one) => one.workspace === workspace)?.review;
  const { data } = useRead(['reviews', id, placeholder?.parent], (client) =>
    Promise.all([id, placeholder?.parent ?? []].flat().map((page) => client.ask('GetPermissions', { id: page }))),
  );
  return Boolean(own) || (data?.some(({ review }) => review !== null) ?? false);
}

interface Props {
  workspace: Id;
  change: ChangeAnswer;
  frozen: boolean;
  ticked: boolean;
  onTick: (ticked: boolean) => void;
}

export function ChangeCard({ workspace, change, frozen, ticked, onTick }: Props) {
  const { id, language, version, status, stage, approved } = change;
  const multilingual = useSite().settings.languages.length > 1;
  const facts = useRead(['change', workspace, id, language, version, change.change], (client) =>
    readChangeFacts(client, workspace, change),
  );
  const needsRequest = useUnderReview(workspace, change) && !approved && status !== 'AwaitingApproval' && !frozen;
  const command = useCommand();
  const entry = facts.data?.after.at(-1) ?? facts.data?.before.at(-1);
  const title = entry ? titleOf(entry) : id;
  const request = () =>
    command.run({
      send: (client) => client.send('SaveContent', { id, version, action: 'RequestApproval' }),
      done: 'Sent for review',
    });
  return (
    <section className="card" aria-label={`${title} (${language})`}>
      <div className="card-head line">
        <Checkbox
          aria-label={`Select ${title} (${language})`}
          disabled={frozen}
          checked={ticked}
          onChange={({ target }) => onTick(target.checked)}
        />
        <h2>
          <Link href={itemHref(id, { language, workspace })}>{title}</Link>
        </h2>
        <ChangeTag change={change.change} />
        {change.conflict && <Tag look={['Conflict', 'red']} />}
        {status !== 'CheckedOut' && <StatusTag status={status} stage={stage} approved={approved} />}
        <span className="muted">
          {[multilingual && languageName(language), facts.data?.version.author].filter(Boolean).join(' · ')}
        </span>
        <div className="actions">
          {status === 'AwaitingApproval' && facts.data && <ReviewButtons id={id} version={facts.data.version} />}
          {needsRequest && (
            <Button variant="default" loading={command.pending} onClick={request}>
              Request approval
            </Button>
          )}
        </div>
      </div>
      <Problem error={command.error} />
      <Loaded query={facts}>{(loaded) => <Effects workspace={workspace} change={change} facts={loaded} />}</Loaded>
    </section>
  );
}
