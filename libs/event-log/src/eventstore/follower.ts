import { setTimeout as sleep } from 'node:timers/promises';
import type { AllStreamSubscription, RecordedEvent } from '@eventstore/db-client';
import type { Streams } from './streams.js';
import type { Timing } from './timing.js';

/** Stands for the end of an empty store. */
const NOTHING = BigInt(-1);

export interface Audience {
  /** Gets each event of Galley's streams, in the store's order. */
  hear(event: RecordedEvent): void;
  /** Makes up for events that went unheard while there was no subscription. */
  recover(): Promise<void>;
  /** The subscription is back after it was lost. */
  reconnected(): void;
}

const PAUSE_MS = 200;

/**
 * Keeps one subscription to the store alive. Each new one starts at the end of the store, and the audience looks up
 * what it missed. That replays no backlog, and needs no saved position, which a restored store would not know.
 */
export class Follower {
  private readonly stopping = new AbortController();
  private subscription: AllStreamSubscription | undefined;
  private started: Promise<void> | undefined;
  /** The commit position in `$all` up to which the audience has missed nothing. */
  private heard: bigint | undefined;
  private lost = false;

  constructor(
    private readonly streams: Streams,
    private readonly audience: Audience,
    private readonly timing: Timing,
  ) {}

  /** Resolves once no later event can be missed. That is also so when the store is down. */
  start(): Promise<void> {
    return (this.started ??= this.streams
      .end(0)
      .then(
        (end) => void (this.heard = end?.commit ?? NOTHING),
        () => undefined,
      )
      .then(() => void this.keepFollowing()));
  }

  stop(): void {
    this.stopping.abort();
    this.subscription?.destroy();
  }

  private async keepFollowing(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      try {
        await this.follow();
      } catch {
        // An outage shows in `ping` and in every other call. Here there is only to try again.
        this.lost = true;
        await sleep(PAUSE_MS, undefined, { signal }).catch(() => undefined);
      }
    }
  }

  /** Resolves when the subscription has been silent for long, and fails when it is lost. */
  private async follow(): Promise<void> {
    const end = await this.streams.end();
    const subscription = (this.subscription = await this.streams.subscribe(end));
    const silence = new AbortController();
    silence.signal.addEventListener('abort', () => subscription.destroy());
    const timer = setTimeout(() => silence.abort(), this.timing.silence);
    try {
      this.stopping.signal.throwIfAborted();
      if (this.heard !== (end?.commit ?? NOTHING)) await this.audience.recover();
      this.heard = end?.commit ?? NOTHING;
      if (this.lost) this.audience.reconnected();
      this.lost = false;
      // Iterating, unlike a `data` listener, lets a busy process slow the server down.
      for await (const { event } of subscription) {
        timer.refresh();
        if (event) this.audience.hear(event);
        this.heard = event?.position.commit;
      }
      throw new Error('The server ended the subscription.');
    } catch (error) {
      if (!silence.signal.aborted) throw error;
    } finally {
      clearTimeout(timer);
      await subscription.unsubscribe();
    }
  }
}
