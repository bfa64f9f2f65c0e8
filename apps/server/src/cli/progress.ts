const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** One line on a terminal that is redrawn as work goes on. In a pipe or a log file it prints nothing. */
export class Progress {
  private drawnAt = -Infinity;

  show(doing: string, events: number): void {
    if (!process.stderr.isTTY || performance.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = performance.now();
    process.stderr.write(`${CLEAR_LINE}${doing}: ${eventCount(events)}`);
  }

  clear(): void {
    if (this.drawnAt > -Infinity) process.stderr.write(CLEAR_LINE);
    this.drawnAt = -Infinity;
  }
}

export const eventCount = (events: number) => `${events.toLocaleString('en')} ${events === 1 ? 'event' : 'events'}`;
