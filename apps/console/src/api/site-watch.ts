import { useEffect, useState } from 'react';
import type { SiteClient } from '#client';
import type { Refresher } from './refresher.js';

const POLL_MS = 10_000;

async function watch(
  client: SiteClient,
  refresher: Refresher,
  signal: AbortSignal,
  setOffline: (offline: boolean) => void,
) {
  const { items } = await client.ask('ReadEvents', { newestFirst: true, limit: 1 }, { signal });
  const events = client.follow({
    after: items[0]?.position,
    signal,
    onOpen() {
      setOffline(false);
      refresher.soon();
    },
    onBreak: () => setOffline(true),
  });
  while (!(await events.next()).done) refresher.soon();
}

/**
 * Refreshes the screen when the site changes: by its feed, or by polling for someone who may not follow that. It says
 * whether the feed has broken off.
 */
export function useSiteWatch(client: SiteClient, refresher: Refresher, mayFollow: boolean): boolean {
  const [offline, setOffline] = useState(false);
  useEffect(() => {
    const stop = new AbortController();
    let following = false;
    function follow() {
      following = true;
      watch(client, refresher, stop.signal, setOffline).catch(() => {
        following = false;
        // Whatever ended the feed, such as an expired token, shows in the answers.
        if (!stop.signal.aborted) refresher.soon();
      });
    }
    const timer = setInterval(() => {
      if (following || document.hidden) return;
      if (mayFollow) follow();
      else refresher.soon();
    }, POLL_MS);
    if (mayFollow) follow();
    return () => {
      stop.abort();
      clearInterval(timer);
    };
  }, [client, refresher, mayFollow]);
  return offline && mayFollow;
}
