import { destination, pino, stdTimeFunctions, type Logger } from 'pino';

const LONGEST_MESSAGE = 500;
const DEEPEST_CAUSE = 3;
const BACKLOG_BYTES = 1 << 20;

const REDACTIONS: [RegExp, string][] = [
  [/eyJ[\w-]*\.[\w.-]*|(?<=\bBearer )\S+/g, '[token]'],
  [/(?<=:\/\/)[^\s/]*@/g, '[password]@'],
  // JSON.parse quotes the text that it fails on.
  [/^Unexpected token [^]* is not valid JSON$/, 'The text is not valid JSON'],
];

const redacted = (text: string) =>
  REDACTIONS.reduce((rest, [found, shown]) => rest.replace(found, shown), text.slice(0, 8 * LONGEST_MESSAGE)).slice(
    0,
    LONGEST_MESSAGE,
  );

/** An error's other properties stay out: libraries hang whole requests on them, with headers and bodies. */
export function loggedError(error: unknown, depth = 0): object {
  if (!(error instanceof Error))
    return { type: typeof error, message: typeof error === 'string' ? redacted(error) : '' };
  const frames = (error.stack ?? '').replace(error.message, '').match(/(?<=^ {4}at ).*/gm);
  return {
    type: error.name,
    code: 'code' in error && typeof error.code === 'string' ? error.code : undefined,
    message: redacted(error.message),
    stack: frames ?? undefined,
    cause: error.cause !== undefined && depth < DEEPEST_CAUSE ? loggedError(error.cause, depth + 1) : undefined,
  };
}

/** One JSON object a line, on standard error. */
export function createLogger(level: string, fd = 2): Logger {
  // A log on a full disk must not end the server. Lines wait for room, up to a limit.
  const output = destination({ fd, sync: true, maxLength: BACKLOG_BYTES }).on('error', () => undefined);
  return pino(
    {
      level,
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (name) => ({ level: name }) },
      serializers: { err: (error: unknown) => loggedError(error) },
    },
    output,
  );
}
