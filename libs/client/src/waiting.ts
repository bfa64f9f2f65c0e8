const FIRST_PAUSE = 200;
const LONGEST_PAUSE = 10_000;

/** Waits longer after each failure, by a random share, so that many clients do not come back together. */
export function backOff(failures: number, atLeast: number, signal?: AbortSignal): Promise<void> {
  const pause = Math.min(FIRST_PAUSE * 2 ** failures, LONGEST_PAUSE) * (0.5 + Math.random() / 2);
  return new Promise((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, Math.max(pause, Math.min(atLeast, LONGEST_PAUSE)));
    if (signal?.aborted) wake();
    else signal?.addEventListener('abort', wake);
  });
}

/** One try at a request. It ends when the caller's signal says so, or when the server keeps it waiting too long. */
export class Attempt {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  constructor(private readonly outer?: AbortSignal) {
    outer?.addEventListener('abort', this.end);
    if (outer?.aborted) this.end();
  }

  async within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
    const timer = setTimeout(() => this.controller.abort(new Error(`No answer in ${milliseconds} ms.`)), milliseconds);
    try {
      return await work;
    } finally {
      clearTimeout(timer);
    }
  }

  readonly end = (): void => {
    this.outer?.removeEventListener('abort', this.end);
    this.controller.abort();
  };
}
