import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { SiteAnswer, SiteClient } from '#client';
import { useSession } from '../session/session.js';
import { Entrance } from '../shell/entrance.js';
import { requiredContext } from '../ui/required-context.js';
import { Loading, Problem } from '../ui/states.js';
import { Refresher } from './refresher.js';
import { useSiteWatch } from './site-watch.js';

interface Site {
  client: SiteClient;
  settings: SiteAnswer;
  refresher: Refresher;
  /** The feed has broken off, so what is shown may be old. */
  offline: boolean;
}

const [SiteContext, useSite] = requiredContext<Site>('site');
export { useSite };

export function SiteProvider({ id, children }: { id: string; children: ReactNode }) {
  const { galley } = useSession();
  const cache = useQueryClient();
  const [client] = useState(() => galley.site(id));
  const [refresher] = useState(() => new Refresher(cache));
  const { data: settings, error } = useQuery({ queryKey: [id, 'settings'], queryFn: () => client.ask('GetSite') });
  const offline = useSiteWatch(client, refresher, settings?.permissions.includes('subscribe') ?? false);

  if (settings) return <SiteContext value={{ client, settings, refresher, offline }}>{children}</SiteContext>;
  if (!error)
    return (
      <main>
        <Loading />
      </main>
    );
  return (
    <Entrance title="This site cannot be opened">
      <Problem error={error} />
      <Link href="~/console">Choose another site</Link>
    </Entrance>
  );
}
