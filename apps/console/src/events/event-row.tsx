import { useState } from 'react';
import { Link } from 'wouter';
import type { CloudEvent } from '#client';
import { itemHref } from '../content/view.js';
import { When } from '../ui/when.js';
import { toneOf } from './event-types.js';

function viewOf({ data }: CloudEvent) {
  return {
    language: 'language' in data ? data.language : undefined,
    workspace: ('workspace' in data && data.workspace) || undefined,
  };
}

export function EventRow({ event }: { event: CloudEvent }) {
  const { position, type, subject, actor, time, data } = event;
  const [open, setOpen] = useState(false);
  const { language, workspace } = viewOf(event);
  const facts = [
    'version' in data && data.version && `v${data.version}`,
    language,
    workspace && `workspace ${workspace}`,
  ];
  return (
    <li>
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          <code className="muted">{position}</code>
          <span>
            <span className={`tag ${toneOf(type)}`}>{type}</span>
          </span>
          <span className="clip">
            {subject} <span className="muted">{facts.filter(Boolean).join(' · ')}</span>
          </span>
          <span className="muted clip">
            {actor} · <When time={time} />
          </span>
        </summary>
        {open && (
          <div className="event-data">
            <code className="block">{JSON.stringify(event, null, 2)}</code>
            {subject && <Link href={itemHref(subject, { language, workspace }, 'versions')}>Open {subject}</Link>}
          </div>
        )}
      </details>
    </li>
  );
}
