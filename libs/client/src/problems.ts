import { ERROR_STATUS, GalleyError, isRecord, type ErrorCode, type Problem } from '#contracts/plain';

/** What a proxy answers while Galley is restarting or busy. */
const PASSING_STATUSES = [408, 429, 502, 503, 504];

/** Whether this is a refusal by Galley and, if codes are given, one of those. */
export function isGalleyError<C extends ErrorCode>(error: unknown, ...codes: C[]): error is GalleyError & { code: C } {
  return error instanceof GalleyError && (!codes.length || codes.some((code) => code === error.code));
}

const isProblem = (body: unknown): body is Problem =>
  isRecord(body) && typeof body.code === 'string' && typeof body.detail === 'string';

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The error in an answer, which may also come from something that stands in front of Galley. */
export function refusalOf(response: Response, text: string): GalleyError {
  const body = parsed(text);
  if (isProblem(body)) {
    const { type, title, status, code, detail, ...facts } = body;
    return new GalleyError(code, detail, facts);
  }
  if (response.status === ERROR_STATUS.TooLarge)
    return new GalleyError('TooLarge', 'A proxy refused so large a request.');
  return PASSING_STATUSES.includes(response.status)
    ? new GalleyError('Unavailable', `Galley is out of reach: the answer was ${response.status}.`)
    : notGalley(response);
}

export const notGalley = ({ status }: Response): GalleyError =>
  new GalleyError('Internal', `The answer (${status}) is not one of Galley's. Check the client's url.`);

export function answerOf(response: Response, text: string): unknown {
  const body = parsed(text);
  if (!isRecord(body)) throw notGalley(response);
  return body;
}

export const unreachable = (url: string, cause: unknown): GalleyError =>
  new GalleyError('Unavailable', `Galley did not answer at ${url || 'this address'}.`, {}, { cause });
