import { randomUUID } from 'node:crypto';
import { v7 as timeOrderedUuid } from 'uuid';
import {
  EVENT_FORMAT,
  type Actor,
  type DomainEvent,
  type EventData,
  type EventType,
  type HookType,
  type Id,
  type Time,
  type Warning,
  type WarningCode,
} from '#contracts';
import type { Decision, HookSubject } from '#domain';
import type { Commit, Receipt, StoredEvent } from '#event-log';
import type { SiteTables, SiteViews } from '#views';
import { HookTimeout, type Hooks } from '../hooks.js';
import { Allowance } from './allowance.js';
import { withPauses, type Pause } from './breathing.js';
import { footprintOf } from './footprint.js';
import { newEvent } from './new-event.js';

/** A release can warn of each of its changes, and an answer has to stay small. */
const MOST_WARNINGS = 1000;

/** A command keeps the JSON of its events until it has emitted this much. More would double the memory of a large one. */
const MOST_JSON_KEPT = 4 << 20;

/** One command as it is being decided. Each event that a rule emits is applied to the views at once, in the open transaction. */
export class PendingCommit implements Decision {
  readonly site: SiteTables;
  readonly warnings: Warning[] = [];
  readonly allowance = new Allowance();
  receipt?: Receipt;
  requiredAccess?: readonly string[];
  private readonly events: (StoredEvent & DomainEvent)[] = [];
  /** Whether a hook has run out of time during this command. */
  metHungHook = false;
  private readonly header: Pick<Commit, 'id' | 'time' | 'actor'>;
  private hookTimeout?: Error;

  constructor(
    private readonly views: SiteViews,
    readonly actor: Actor,
    readonly now: Time,
    private readonly breathe: Pause,
    private readonly hooks?: Hooks,
  ) {
    this.site = views.working;
    this.header = { id: randomUUID(), time: now, actor: actor.id ?? '' };
  }

  /** A loop that gathers refusals, as a release does, is ended here once a hook has hung. */
  readonly pause: Pause = () => {
    if (this.hookTimeout) throw this.hookTimeout;
    return this.breathe();
  };

  emit<T extends EventType>(type: T, data: EventData[T]): void {
    const work = this.apply(type, data)?.[Symbol.iterator]();
    while (work && !work.next().done);
  }

  emitWithPauses<T extends EventType>(type: T, data: EventData[T]): Promise<void> {
    return withPauses(this.apply(type, data) ?? [], this.pause);
  }

  eventsSince(position: number): readonly DomainEvent[] {
    return this.events.slice(this.events.length - (this.site.position - position));
  }

  warn(code: WarningCode, detail: string): void {
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push({ code, detail });
  }

  /** Ids rise with time. So items that were made together lie together in the views, and a commit writes fewer pages. */
  newId(): Id {
    return timeOrderedUuid();
  }

  async askHooks(
    types: readonly HookType[],
    subject: () => HookSubject,
    required: readonly string[],
  ): Promise<readonly string[]> {
    const paused = this.pause();
    if (paused) await paused;
    if (!this.hooks?.listensTo(types)) return required;
    try {
      return await this.hooks.run(types, { site: this.site.id, actor: this.actor, ...subject() }, required);
    } catch (error) {
      if (error instanceof HookTimeout) [this.hookTimeout, this.metHungHook] = [error, true];
      throw error;
    }
  }

  /** After a failure the command can go on as if the work had not begun, so that the scheduler can record that failure. */
  async attempt<T>(work: () => Promise<T>): Promise<T> {
    const { used } = this.allowance;
    const end = this.savepoint();
    let result: T;
    try {
      result = await work();
    } catch (error) {
      this.allowance.used = used;
      this.hookTimeout = undefined;
      end(false);
      throw error;
    }
    end(true);
    return result;
  }

  /** What a rehearsal emitted still counts against the limit, or a batch of dry runs could go on without end. */
  async rehearse<T>(work: () => Promise<T>): Promise<T> {
    const end = this.savepoint();
    try {
      return await work();
    } finally {
      end(false);
    }
  }

  /** What to append; nothing if the command changed nothing and has no key to record. */
  async finish(): Promise<Commit | undefined> {
    const { events, receipt } = this;
    if (!events.length && !receipt) return undefined;
    const { id, time, actor } = this.header;
    const commit = { id, time, actor, format: EVENT_FORMAT, position: this.site.position, events, receipt };
    await withPauses(this.views.endCommit(commit), this.breathe);
    return commit;
  }

  private savepoint(): (keep: boolean) => void {
    const { length } = this.events;
    const end = this.views.savepoint();
    return (keep) => {
      if (!keep) this.events.length = length;
      end(keep);
    };
  }

  private apply<T extends EventType>(type: T, data: EventData[T]) {
    // The events that announce a save, such as `Saving` and `Publishing`, share their data.
    const last = this.events.at(-1);
    let json = data === last?.data ? last.dataJson : undefined;
    if (this.allowance.used.bytes < MOST_JSON_KEPT) json ??= JSON.stringify(data);
    this.allowance.spend(json === undefined ? footprintOf(data).bytes : Buffer.byteLength(json));
    // The signature ties `data` to `type`, which TypeScript cannot carry over to the union.
    const event = newEvent(type, data, json) as StoredEvent & DomainEvent;
    this.events.push(event);
    return this.views.apply(event, this.header);
  }
}
