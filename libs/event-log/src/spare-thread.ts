import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';

/** Starting a thread takes some tens of milliseconds or more, so one that has finished waits this long for more work. */
const KEEP_MS = 5000;

/** Gives each task a thread of its own, and keeps one for the next task. A thread must answer each message with one. */
export class SpareThread {
  private spare?: { thread: Worker; ending: NodeJS.Timeout };

  constructor(private readonly start: () => Worker) {}

  /** The buffers in `moved` go to the thread without a copy, and are empty afterwards. */
  async ask(task: unknown, moved: ArrayBuffer[] = []): Promise<unknown> {
    const thread = this.take();
    thread.postMessage(task, moved);
    const [answer] = (await once(thread, 'message')) as [unknown];
    this.giveBack(thread);
    return answer;
  }

  private take(): Worker {
    if (!this.spare) return this.start();
    const { thread, ending } = this.spare;
    this.spare = undefined;
    clearTimeout(ending);
    thread.ref();
    return thread;
  }

  private giveBack(thread: Worker): void {
    if (this.spare) return void thread.terminate();
    thread.unref();
    this.spare = { thread, ending: setTimeout(() => void this.take().terminate(), KEEP_MS).unref() };
  }
}
