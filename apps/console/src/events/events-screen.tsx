import { NativeSelect, Switch, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Activity } from 'lucide-react';
import { useState } from 'react';
import type { CloudEvent, Page, SiteClient } from '#client';
import { collect, orNothing, usePages } from '../api/queries.js';
import { useSite } from '../api/site.js';
import { Screen } from '../ui/screen.js';
import { useSearch } from '../ui/search.js';
import { Empty, Loaded, More } from '../ui/states.js';
import { EventRow } from './event-row.js';
import { EVENT_GROUPS } from './event-types.js';

const PAGE_SIZE = 100;

/** An item's history comes oldest first, so it is read whole, and paged here by position. */
async function readHistory(
  client: SiteClient,
  id: string,
  type: string | undefined,
  cursor?: string,
): Promise<Page<CloudEvent>> {
  const all = (await orNothing(collect(client.list('GetHistory', { id, limit: 1000 })))) ?? [];
  const rest = all
    .filter((event) => (type ?? event.type) === event.type && event.position < Number(cursor ?? Infinity))
    .reverse();
  return {
    items: rest.slice(0, PAGE_SIZE),
    next: rest.length > PAGE_SIZE ? String(rest[PAGE_SIZE - 1]?.position) : null,
  };
}

function EventList({ type, item, paused }: { type: string | undefined; item: string | undefined; paused: boolean }) {
  const pages = usePages(['events', type, item], (client, cursor) =>
    item
      ? readHistory(client, item, type, cursor)
      : client.ask('ReadEvents', { newestFirst: true, types: type ? [type] : undefined, cursor, limit: PAGE_SIZE }),
  );
  const [held, setHeld] = useState(pages.data);
  if ((!paused || !held) && held !== pages.data) setHeld(pages.data);
  return (
    <>
      <Loaded query={{ data: held, error: pages.error, refetch: pages.refetch }}>
        {(events) =>
          events.length ? (
            <ol className="card events" aria-label="Events, newest first">
              {events.map((event) => (
                <EventRow key={event.position} event={event} />
              ))}
            </ol>
          ) : (
            <Empty icon={Activity} title="No such events yet">
              They appear here as they happen.
            </Empty>
          )
        }
      </Loaded>
      {!paused && <More of={pages} />}
    </>
  );
}

export function EventsScreen() {
  const mayFollow = useSite().settings.permissions.includes('subscribe');
  const { get, change } = useSearch();
  const type = get('type');
  const [item] = useDebouncedValue(get('item'), 300);
  const [paused, setPaused] = useState(false);
  return (
    <Screen title="Events" about="The site’s log as it grows, newest first.">
      <div className="inputs">
        <NativeSelect
          label="Type"
          value={type ?? ''}
          data={[{ value: '', label: 'All types' }, ...EVENT_GROUPS]}
          onChange={({ target }) => change({ type: target.value })}
        />
        <TextInput
          label="Item"
          placeholder="Any id"
          value={get('item') ?? ''}
          onChange={({ target }) => change({ item: target.value.trim() })}
        />
        <Switch
          className="pause"
          size="xs"
          label="Pause"
          checked={paused}
          onChange={({ target }) => setPaused(target.checked)}
        />
      </div>
      {mayFollow || item ? (
        <EventList key={[type, item].join()} type={type} item={item} paused={paused} />
      ) : (
        <Empty icon={Activity} title="The whole log needs the permission “subscribe”">
          You can still see the events of one item: enter its id above.
        </Empty>
      )}
    </Screen>
  );
}
