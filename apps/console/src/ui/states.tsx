import { Button, Skeleton } from '@mantine/core';
import { CircleAlert, Inbox, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { isGalleyError } from '#client';
import { failureText } from './failure-text.js';
import { spelledOut } from './wording.js';

const FAILURES_SHOWN = 8;

export const Loading = () => (
  <div className="loading" role="status" aria-label="Loading">
    {['55%', '80%', '35%'].map((width) => (
      <Skeleton key={width} h={10} w={width} />
    ))}
  </div>
);

export function Empty({
  icon: Icon = Inbox,
  title,
  children,
}: {
  icon?: LucideIcon;
  title: string;
  children?: ReactNode;
}) {
  return (
    <div className="empty">
      <Icon />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

const headlineOf = (error: Error) => (isGalleyError(error) ? spelledOut(error.code) : 'Something went wrong');

export function Problem({ error, onRetry }: { error: Error | null; onRetry?: () => void }) {
  if (!error) return null;
  const failures = (isGalleyError(error) && error.facts.failures) || [];
  return (
    <div className="callout red" role="alert">
      <CircleAlert />
      <div>
        <strong>{failures.length > 1 ? `${failures.length} things stand in the way` : headlineOf(error)}</strong>
        {failures.length ? (
          <ul>
            {failures.slice(0, FAILURES_SHOWN).map((failure, index) => (
              <li key={index}>{failureText(failure)}</li>
            ))}
            {failures.length > FAILURES_SHOWN && <li>And {failures.length - FAILURES_SHOWN} more.</li>}
          </ul>
        ) : (
          <p>{error.message}</p>
        )}
        {onRetry && (
          <Button variant="default" onClick={onRetry}>
            Try again
          </Button>
        )}
      </div>
    </div>
  );
}

interface Answer<T> {
  data: T | undefined;
  error: Error | null;
  refetch: () => unknown;
}

/** A query's answer, its error, or that it is on its way. While the server is out of reach, the last answer stays. */
export function Loaded<T>({ query, children }: { query: Answer<T>; children: (data: T) => ReactNode }) {
  const { data, error, refetch } = query;
  const passing = isGalleyError(error, 'Unavailable');
  if (data !== undefined && (!error || passing)) return children(data);
  return error ? <Problem error={error} onRetry={passing ? () => void refetch() : undefined} /> : <Loading />;
}

interface Pages {
  hasNextPage: boolean;
  isFetchingNextPage: boolean;
  fetchNextPage: () => unknown;
}

export function More({ of }: { of: Pages }) {
  if (!of.hasNextPage) return null;
  return (
    <Button className="more" variant="default" loading={of.isFetchingNextPage} onClick={() => void of.fetchNextPage()}>
      Show more
    </Button>
  );
}
