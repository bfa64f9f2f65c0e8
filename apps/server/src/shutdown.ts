import type { Logger } from 'pino';

/** Stops in good order on a signal. Nothing acknowledged is lost by ending sooner, so a second signal or the timeout does. */
export function stopOnSignals(close: () => Promise<void>, timeout: number, logger: Logger): void {
  let stopping = false;
  function abandon(facts: object, why: string): never {
    logger.fatal(facts, why);
    process.exit(1);
  }
  function stop(signal: string): void {
    if (stopping) return;
    stopping = true;
    logger.info({ signal }, 'Stopping');
    setTimeout(abandon, timeout, { shutdownTimeout: timeout }, 'Stopped with requests still running');
    // Under npm, one Ctrl-C arrives twice: from the terminal, and passed on.
    setTimeout(() => process.once('SIGINT', () => abandon({}, 'Stopped by a second signal')), 500);
    close().then(
      () => process.exit(0),
      (error: unknown) => abandon({ err: error }, 'Failed to stop in good order'),
    );
  }
  process.on('SIGINT', stop).on('SIGTERM', stop);
  process.on('uncaughtException', (error) => abandon({ err: error }, 'Stopped by an error that nothing caught'));
}
