import { GalleyError, LIMITS } from '#contracts';

/** A command counts as large once it has used this share of either limit. */
const LARGE_SHARE = 1 / 8;

const tooLarge = (limit: string) =>
  new GalleyError(
    'TooLarge',
    `One command may make at most ${limit}, and this one would make more. Split it: send a smaller batch, publish some of the changes, or copy a smaller part of the tree.`,
  );

/** How much one command has emitted. A short request can ask for very much, as a batch of copies of copies does. */
export class Allowance {
  used = { events: 0, bytes: 0 };

  get isLarge(): boolean {
    const { events, bytes } = this.used;
    return events > LIMITS.commandEvents * LARGE_SHARE || bytes > LIMITS.commandBytes * LARGE_SHARE;
  }

  /** Counts an event whose data has that many bytes, or refuses the command. */
  spend(dataBytes: number): void {
    const events = this.used.events + 1;
    const bytes = this.used.bytes + dataBytes;
    if (events > LIMITS.commandEvents) throw tooLarge(`${LIMITS.commandEvents} events`);
    if (bytes > LIMITS.commandBytes) throw tooLarge(`${LIMITS.commandBytes} bytes of events`);
    this.used = { events, bytes };
  }
}
