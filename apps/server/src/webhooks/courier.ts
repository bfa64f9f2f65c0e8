import { setTimeout as sleep } from 'node:timers/promises';
import type { Actor, CloudEvent, Id, Time } from '#contracts';
import type { Feed, Logger, Sites } from '#engine';
import type { Webhook } from '../config/webhooks.js';
import type { Cursors } from './cursors.js';
import { DeliveryFailed, Receiver } from './receiver.js';

const LONGEST_DELAY_MS = 5 * 60_000;
/** At shutdown, how long a request under way may take. One that is cut off is repeated after the next start. */
const GRACE_MS = 1000;

/** The operator, who alone can set a webhook, may read every log. */
const OPERATOR: Actor = { id: 'webhooks', superuser: true };

export interface CourierServices {
  feed: Feed;
  sites: Sites;
  cursors: Cursors;
  logger: Logger;
  count: (webhook: string, outcome: string) => void;
}

/** One site's way to the receiver. */
export interface Lane {
  site: Id;
  /** In a row. */
  failures: number;
  /** The time of the event that the receiver has yet to accept. */
  owedSince?: Time;
}

/** Doubles with each failure. It is shortened by up to a quarter, so that many sites do not all try at once. */
export function delayAfter(failures: number, first: number, asked = 0): number {
  const backOff = Math.min(first * 2 ** (failures - 1), LONGEST_DELAY_MS) * (1 - Math.random() / 4);
  return Math.min(Math.max(backOff, asked), LONGEST_DELAY_MS);
}

/** Brings one webhook its events: one at a time within a site, and each site at its own pace. It never skips one. */
export class Courier {
  readonly lanes = new Map<Id, Lane>();
  private readonly running: Promise<void>[] = [];
  private readonly receiver: Receiver;
  private readonly since: Time;

  constructor(
    readonly webhook: Webhook,
    private readonly services: CourierServices,
    private readonly stopping: AbortSignal,
  ) {
    this.receiver = new Receiver(webhook);
    // The start of the process, since the scheduler may have published something by now.
    const first = new Date(webhook.from === 'now' ? performance.timeOrigin : 0);
    this.since = services.cursors.since(webhook.name, first.toISOString());
  }

  wants(site: Id): boolean {
    return !this.lanes.has(site) && (this.webhook.sites?.includes(site) ?? true);
  }

  serve(site: Id): void {
    const lane = { site, failures: 0 };
    this.lanes.set(site, lane);
    this.running.push(this.run(lane));
  }

  /** To be called once the signal has aborted. */
  async finish(): Promise<void> {
    const timer = setTimeout(() => this.receiver.hangUp(), GRACE_MS);
    await Promise.all(this.running);
    clearTimeout(timer);
    this.receiver.hangUp();
  }

  /** After a failure it reads again from the cursor, so a lane that waits holds no events. */
  private async run(lane: Lane): Promise<void> {
    const { stopping: signal, webhook, services } = this;
    const { site } = lane;
    for (;;) {
      try {
        const request = { site, actor: OPERATOR, after: await this.startOf(site), types: webhook.types, signal };
        for await (const event of services.feed.events(request)) await this.deliver(lane, event);
        return;
      } catch (error) {
        if (signal.aborted) return;
        await sleep(this.noteFailure(lane, error), undefined, { signal }).catch(() => undefined);
      }
    }
  }

  private async deliver(lane: Lane, event: CloudEvent): Promise<void> {
    const { name } = this.webhook;
    lane.owedSince = event.time;
    await this.receiver.deliver(event, this.stopping);
    this.services.count(name, 'delivered');
    this.services.cursors.set(name, lane.site, event);
    Object.assign(lane, { failures: 0, owedSince: undefined });
  }

  /** Gives the time to wait. The address stays out of the log, since it may hold a password. */
  private noteFailure(lane: Lane, error: unknown): number {
    const { name: webhook, retryDelay } = this.webhook;
    const failure = error instanceof DeliveryFailed ? error : undefined;
    const retryInMs = Math.round(delayAfter(++lane.failures, retryDelay, failure?.retryAfterMs));
    const cause = failure ? { why: failure.message } : { err: error };
    this.services.count(webhook, failure?.outcome ?? 'error');
    this.services.logger.warn({ webhook, site: lane.site, ...cause, retryInMs }, 'A webhook was not delivered');
    return retryInMs;
  }

  /** In a log restored from a backup the cursor's position means something else, so there its time counts. */
  private startOf(site: Id): Promise<number> {
    const cursor = this.services.cursors.get(this.webhook.name, site);
    return this.services.sites.use(site, ({ tables: { journal } }) =>
      cursor && journal.stampAt(cursor.position)?.commit === cursor.commit
        ? cursor.position
        : journal.positionAt(cursor?.time ?? this.since),
    );
  }
}
