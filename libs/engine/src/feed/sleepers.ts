import type { Id } from '#contracts';

export interface Alarm {
  /** Resolves once the site is past the position, which it may be already, or when the signal aborts. */
  wait(signal?: AbortSignal): Promise<void>;
  cancel(): void;
}

/** Those who wait for a site to pass a position. They go by the site's id, so they outlast its closing and reopening. */
export class Sleepers {
  private readonly bySite = new Map<Id, Map<() => void, number>>();
  private closed = false;

  add(site: Id, position: number): Alarm {
    let ring: () => void = () => undefined;
    const rung = new Promise<void>((resolve) => (ring = resolve));
    const sleepers = this.bySite.get(site) ?? new Map<() => void, number>();
    if (this.closed) ring();
    else this.bySite.set(site, sleepers.set(ring, position));
    return {
      async wait(signal) {
        if (signal?.aborted) return;
        signal?.addEventListener('abort', ring);
        await rung;
        signal?.removeEventListener('abort', ring);
      },
      cancel: () => this.remove(site, ring),
    };
  }

  wake(site: Id, reached: number): void {
    for (const [ring, position] of this.bySite.get(site) ?? []) {
      if (reached <= position) continue;
      this.remove(site, ring);
      ring();
    }
  }

  close(): void {
    this.closed = true;
    for (const site of this.bySite.keys()) this.wake(site, Infinity);
  }

  private remove(site: Id, ring: () => void): void {
    const sleepers = this.bySite.get(site);
    if (sleepers?.delete(ring) && !sleepers.size) this.bySite.delete(site);
  }
}
