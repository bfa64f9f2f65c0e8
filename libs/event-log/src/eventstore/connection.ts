import { setImmediate as nextTurnOfLoop, setTimeout as sleep } from 'node:timers/promises';
import {
  AccessDeniedError,
  EventStoreDBClient,
  MaxAppendSizeExceededError,
  NotLeaderError,
  StreamDeletedError,
  WrongExpectedVersionError,
  type BaseOptions,
} from '@eventstore/db-client';
import { LogUnavailable } from '../event-log.js';
import type { StoreAddress } from './connection-string.js';
import type { Timing } from './timing.js';

export interface Attempt {
  client: EventStoreDBClient;
  options: BaseOptions;
  /** Fires when the attempt is given up. The client puts no deadline on a read, so it must be cancelled by hand. */
  signal: AbortSignal;
  /** Restarts the deadline, for a read that is still delivering. */
  progress: () => void;
}

interface Link {
  client: EventStoreDBClient;
  channel?: Promise<{ close(): void }>;
}

/**
 * An append that is given up is left to run, since its repeat is harmless. Cancelling it halfway may end its stream of
 * events, and a server could take those that came for the whole.
 */
const CANCEL_MS = 60_000;
const FIRST_PAUSE_MS = 25;
const LONGEST_PAUSE_MS = 400;

/** Keeps a working client: gives every call a deadline, repeats it, and replaces a client that has failed. */
export class Connection {
  private link: Link | undefined;
  private closed = false;

  constructor(
    private readonly address: StoreAddress,
    private readonly timing: Timing,
  ) {
    // A bad option or a missing certificate is reported at start-up, and not as an outage.
    this.link = this.connect();
  }

  /**
   * Repeats `call` until the server gives an answer, so it must be safe to repeat. Every call gets a second attempt,
   * because the first may have met a stale connection, or a deadline that passed while this process was busy.
   */
  async run<T>(call: (attempt: Attempt) => Promise<T>, patience = this.timing.outage): Promise<T> {
    const giveUpAt = performance.now() + patience;
    for (let tries = 1; ; tries++) {
      if (this.closed) throw new LogUnavailable('The log is closed.');
      const wait = Math.min(this.timing.answer, Math.max(giveUpAt - performance.now(), this.timing.answer / 2));
      try {
        return await this.attempt(call, wait);
      } catch (error) {
        if (error instanceof WrongExpectedVersionError || error instanceof MaxAppendSizeExceededError) throw error;
        const pause = Math.min(FIRST_PAUSE_MS * 2 ** (tries - 1), LONGEST_PAUSE_MS);
        if (isRefusal(error) || (tries > 1 && performance.now() + pause >= giveUpAt)) throw this.unavailable(error);
        await sleep(pause);
      }
    }
  }

  close(): void {
    this.closed = true;
    if (this.link) this.retire(this.link);
  }

  private async attempt<T>(call: (attempt: Attempt) => Promise<T>, wait: number): Promise<T> {
    const link = (this.link ??= this.connect());
    const abandon = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const overdue = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${Math.round(wait)} ms`)), wait);
    });
    const start = async () => {
      await (link.channel = link.client['getChannel']());
      // An append that meets a channel just as it closes raises a rejection that nobody can catch. In a turn of the
      // event loop of its own, no other call's failure can close the channel under it.
      await nextTurnOfLoop();
      abandon.signal.throwIfAborted();
      if (link !== this.link) throw new Error('the connection was lost');
      const options = { credentials: this.address.credentials, requiresLeader: true, deadline: CANCEL_MS };
      return call({ client: link.client, options, signal: abandon.signal, progress: () => timer?.refresh() });
    };
    try {
      return await Promise.race([start(), overdue]);
    } catch (error) {
      abandon.abort();
      if (!isAnswer(error)) this.retire(link);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private connect(): Link {
    const client = EventStoreDBClient.connectionString(this.address.url);
    // BatchAppend can hang for ever and fail other clients' appends. The client's public way round it is to send
    // credentials with each call, which a store with client certificates or open access would refuse.
    client['supports'] = () => Promise.resolve(false);
    return { client };
  }

  /** The client reconnects after only some failures, and never after a silence. Running calls are left to finish. */
  private retire(link: Link): void {
    if (this.link !== link) return;
    this.link = undefined;
    link.channel?.then(
      (channel) => setImmediate(() => channel.close()),
      () => undefined,
    );
  }

  private unavailable(error: unknown): LogUnavailable {
    return new LogUnavailable(`EventStoreDB at ${this.address.hosts} ${describe(error)}.`, { cause: error });
  }
}

/** Asking again would get the same answer. */
function isRefusal(error: unknown): boolean {
  return error instanceof AccessDeniedError || error instanceof StreamDeletedError;
}

/** The connection works. After `NotLeaderError` the client moves to the leader by itself. */
function isAnswer(error: unknown): boolean {
  return (
    isRefusal(error) ||
    error instanceof WrongExpectedVersionError ||
    error instanceof MaxAppendSizeExceededError ||
    error instanceof NotLeaderError
  );
}

function describe(error: unknown): string {
  if (error instanceof AccessDeniedError) return 'denied access: check the credentials, and that they may read $all';
  if (error instanceof StreamDeletedError) return `has deleted the stream ${error.streamName} for good`;
  return `is unavailable: ${(error instanceof Error ? error.message : String(error)).replace(/[.\s]+$/, '')}`;
}
