import { useMutation } from '@tanstack/react-query';
import type { Acknowledgement, SiteClient } from '#client';
import { useNotices } from '../ui/notices.js';
import { useSite } from './site.js';

export interface Work<Result extends Acknowledgement = Acknowledgement> {
  send: (client: SiteClient) => Promise<Result>;
  /** What to tell the person once it has gone through. */
  done: string | ((result: Result) => string);
  /** Runs once the screen shows the outcome. */
  after?: () => void;
}

/** Sends commands. It stays pending until the screen has caught up, and keeps the last refusal. */
export function useCommand() {
  const { client, refresher } = useSite();
  const notify = useNotices();
  const { mutate, isPending, error, reset } = useMutation({ mutationFn: (perform: () => Promise<void>) => perform() });
  const run = <Result extends Acknowledgement>({ send, done, after }: Work<Result>) =>
    mutate(async () => {
      const result = await send(client).finally(() => refresher.now());
      notify(typeof done === 'string' ? done : done(result), result.warnings);
      after?.();
    });
  return { run, pending: isPending, error, reset };
}
