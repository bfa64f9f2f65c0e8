import { MutationCache, QueryCache, QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { decodeJwt } from 'jose';
import { useState, type ReactNode } from 'react';
import { GalleyClient, isGalleyError } from '#client';
import { requiredContext } from '../ui/required-context.js';

interface Session {
  galley: GalleyClient;
  /** For display only: the server is the one that checks the token. */
  user: string;
  signOut: (reason?: string) => void;
}

const [SessionContext, useSession] = requiredContext<Session>('session');
export { useSession };

function userOf(token: string): string {
  try {
    return decodeJwt(token).sub ?? '';
  } catch {
    return '';
  }
}

function open(token: string, signOut: Session['signOut']) {
  const onError = (error: Error) => {
    if (isGalleyError(error, 'Unauthenticated')) signOut(error.message);
  };
  const cache = new QueryClient({
    queryCache: new QueryCache({ onError }),
    mutationCache: new MutationCache({ onError }),
    // The client does the retrying, and a server on this machine answers without a network.
    defaultOptions: {
      queries: { retry: false, networkMode: 'always', staleTime: 5000 },
      mutations: { networkMode: 'always' },
    },
  });
  const galley = new GalleyClient({ url: location.origin, token, retries: 2 });
  return { cache, session: { galley, user: userOf(token), signOut } };
}

/** Give it the token as its key too, so that nothing fetched for one person is shown to the next. */
export function SessionProvider(props: { token: string; onSignOut: Session['signOut']; children: ReactNode }) {
  const [{ cache, session }] = useState(() => open(props.token, props.onSignOut));
  return (
    <QueryClientProvider client={cache}>
      <SessionContext value={session}>{props.children}</SessionContext>
    </QueryClientProvider>
  );
}
