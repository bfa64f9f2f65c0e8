import { Button, Checkbox, Stack, TextInput } from '@mantine/core';
import { useState } from 'react';
import { Entrance } from '../shell/entrance.js';
import { submitting } from '../ui/forms.js';

interface Props {
  /** Why the last session ended. */
  reason: string | undefined;
  onSignIn: (token: string, onThisDevice: boolean) => void;
}

export function SignIn({ reason, onSignIn }: Props) {
  const [token, setToken] = useState('');
  const [stay, setStay] = useState(false);
  return (
    <Entrance title="Sign in">
      <form onSubmit={submitting(() => onSignIn(token.trim().replace(/^Bearer\s+/i, ''), stay))}>
        <Stack gap="sm">
          <TextInput
            label="Token"
            type="password"
            size="sm"
            autoComplete="off"
            autoFocus
            required
            withAsterisk={false}
            error={reason}
            value={token}
            onChange={({ target }) => setToken(target.value)}
          />
          <Checkbox
            label="Stay signed in on this device"
            checked={stay}
            onChange={({ target }) => setStay(target.checked)}
          />
          <Button type="submit" size="sm">
            Sign in
          </Button>
        </Stack>
      </form>
      <p className="muted">
        Use a token from your identity provider, or make one on the server:
        <code className="block">galley token --user ID --roles Manager</code>
      </p>
    </Entrance>
  );
}
