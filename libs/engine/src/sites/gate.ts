import { setImmediate } from 'node:timers/promises';

/** Lets a few jobs begin in each turn of the event loop, in the order in which they came. */
export class Gate {
  private readonly waiting: (() => void)[] = [];
  private passed = 0;

  constructor(private readonly mostInOneTurn: number) {}

  /** Await what it gives. It gives nothing if the job may begin at once. */
  pass(): Promise<void> | undefined {
    if (this.passed === this.mostInOneTurn) return new Promise((resolve) => this.waiting.push(resolve));
    if (this.passed++ === 0) void this.reopenEachTurn();
    return undefined;
  }

  private async reopenEachTurn(): Promise<void> {
    do {
      await setImmediate();
      const next = this.waiting.splice(0, this.mostInOneTurn);
      this.passed = next.length;
      for (const begin of next) begin();
    } while (this.passed > 0);
  }
}
