import type { QueryClient } from '@tanstack/react-query';

const PAUSE_MS = 300;

/** Has everything on the screen asked again. */
export class Refresher {
  /** Rises with each refresh. What is cached under it is never asked again, and never outlives a change. */
  round = 0;
  private running = false;
  private wanted = false;

  constructor(private readonly cache: QueryClient) {}

  now(): Promise<void> {
    this.round++;
    return this.cache.invalidateQueries();
  }

  /** One refresh at a time, so that a flood of events costs no more than a trickle. */
  soon(): void {
    this.wanted = true;
    if (!this.running) void this.run();
  }

  private async run(): Promise<void> {
    this.running = true;
    while (this.wanted) {
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      this.wanted = false;
      await this.now();
    }
    this.running = false;
  }
}
