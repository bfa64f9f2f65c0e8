import { useWindowEvent } from '@mantine/hooks';
import { useState } from 'react';
import { Route, Router, Switch } from 'wouter';
import { SessionProvider } from '../session/session.js';
import { SignIn } from '../session/sign-in.js';
import { currentToken, forgetToken, keepToken } from '../session/stored-token.js';
import { NoticesProvider } from '../ui/notices.js';
import { SitePicker } from './site-picker.js';
import { SiteShell } from './site-shell.js';

export function App() {
  const [{ token, reason }, setState] = useState<{ token?: string; reason?: string }>(() => ({
    token: currentToken(),
  }));
  useWindowEvent('hashchange', () => setState({ token: currentToken() }));

  function signIn(token: string, onThisDevice: boolean) {
    keepToken(token, onThisDevice);
    setState({ token });
  }

  function signOut(reason?: string) {
    forgetToken();
    setState({ reason });
  }

  if (!token) return <SignIn reason={reason} onSignIn={signIn} />;
  return (
    <SessionProvider key={token} token={token} onSignOut={signOut}>
      <NoticesProvider>
        <Router base="/console">
          <Switch>
            <Route path="/:site" nest>
              {({ site }) => <SiteShell key={site} id={site} />}
            </Route>
            <Route>
              <SitePicker />
            </Route>
          </Switch>
        </Router>
      </NoticesProvider>
    </SessionProvider>
  );
}
