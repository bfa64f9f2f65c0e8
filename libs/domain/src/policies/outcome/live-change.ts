import type { DomainEvent, Id } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { LiveView } from '../../model/live-view.js';
import { PastView } from '../../model/past-view.js';
import type { View } from '../../model/view.js';

const MOVING_CONTENT = ['Published', 'Restored', 'Unpublished', 'Deleted'];

/** Live before and after a command. Both views ignore dates: an item that its dates hide is still published. */
export class LiveChange {
  readonly events: readonly DomainEvent[];
  readonly before: View;
  readonly after: View;

  /** `start` is the site's position before the command. */
  constructor(
    decision: Decision,
    readonly start: number,
  ) {
    this.events = decision.eventsSince(start);
    this.before = new PastView(decision.site, start);
    this.after = new LiveView(decision.site);
  }

  /** Whether there are any arrivals or departures. */
  get movesContent(): boolean {
    return this.events.some(({ type }) => MOVING_CONTENT.includes(type));
  }

  /** The items of which something went live. */
  arrivals(): Set<Id> {
    return new Set(
      this.events.flatMap(({ type, data }) => (type === 'Published' ? data.id : type === 'Restored' ? data.ids : [])),
    );
  }

  /** The items of which something left live. */
  departures(): Set<Id> {
    return new Set(
      this.events.flatMap(({ type, data }) =>
        type === 'Unpublished' ? data.id : type === 'Deleted' ? (data.ids ?? data.id) : [],
      ),
    );
  }
}
