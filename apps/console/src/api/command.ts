import { useMutation } from '@tanstack/react-query';
import type { Acknowledgement, SiteClient } from '#client';
import { useNotices } from '../ui/notices.js';
import { useSite } from './site.js';

export interface Work {
  send: (client: SiteClient) => Promise<Acknowledgement>;
  /** What to tell the person once it has gone through. */
  done: string;
  /** Runs once the screen shows the outcome. */
  after?: () => void;
}

/** Sends commands. It stays pending until the screen has caught up, and keeps the last refusal. */
export function useCommand() {
  const { client, refresher } = useSite();
  const notify = useNotices();
  const { mutate, isPending, error, reset } = useMutation({
    async mutationFn({ send, done, after }: Work) {
      const { warnings } = await send(client).finally(() => refresher.now());
      notify(done, warnings);
      after?.();
    },
  });
  return { run: (work: Work) => mutate(work), pending: isPending, error, reset };
}
