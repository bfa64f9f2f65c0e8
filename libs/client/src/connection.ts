import { GalleyError } from '#contracts/plain';
import { answerOf, isGalleyError, refusalOf, unreachable } from './problems.js';
import { Attempt, backOff } from './waiting.js';

export interface ClientOptions {
  /** Where Galley is served, such as `http://127.0.0.1:4800`. */
  url: string;
  /** A token, or a function that gives a fresh one before each request. Without one, the caller is anonymous. */
  token?: string | (() => string | undefined | Promise<string | undefined>);
  /** How often a request is repeated while Galley is unavailable; 5 by default. */
  retries?: number;
  /** The milliseconds that one try may take; 60,000 by default. */
  timeout?: number;
  /** Takes the place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export interface Call {
  path: string;
  /** Makes it a POST. */
  body?: string;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

const TOKEN_CHARACTERS = /^[\x21-\x7e]*$/;

const SITES_PATH = /\/v1\/sites(\/|$)/;

function serverAddress(url: string): string {
  if (!/^https?:\/\/[^/]/i.test(url)) throw new TypeError('url must start with http:// or https://.');
  const { href, origin, pathname } = new URL(url);
  const sites = SITES_PATH.exec(pathname);
  if (!sites) return href.replace(/\/$/, '');
  const server = origin + pathname.slice(0, sites.index);
  throw new TypeError(`url must be the server's address, ${server}, not a site's. Choose the site with site(id).`);
}

/** Sends requests to one server, as one caller. */
export class Connection {
  readonly timeout: number;
  private readonly url: string;

  constructor(private readonly options: ClientOptions) {
    this.url = serverAddress(options.url);
    this.timeout = options.timeout ?? 60_000;
  }

  /** Gives the answer's JSON, trying again while Galley is unavailable. */
  async call<Answer>(call: Call): Promise<Answer> {
    for (let failures = 0; ; failures++) {
      const attempt = new Attempt(call.signal);
      let response: Response | undefined;
      try {
        response = await this.open(call, attempt);
        const text = await this.receive(attempt, response.text());
        if (!response.ok) throw refusalOf(response, text);
        // The contracts that type the answer are the ones that the server answers by.
        return answerOf(response, text) as Answer;
      } catch (error) {
        call.signal?.throwIfAborted();
        if (!isGalleyError(error, 'Unavailable') || failures >= (this.options.retries ?? 5)) throw error;
      } finally {
        attempt.end();
      }
      await backOff(failures, 1000 * (Number(response?.headers.get('retry-after')) || 0), call.signal);
    }
  }

  async open({ path, body, headers }: Call, attempt: Attempt): Promise<Response> {
    const { token: source, fetch: send = fetch } = this.options;
    const token = typeof source === 'function' ? await source() : source;
    if (token && !TOKEN_CHARACTERS.test(token))
      throw new GalleyError('Unauthenticated', 'The token holds a space or another character that no token has.');
    const init = {
      method: body === undefined ? 'GET' : 'POST',
      // Built here, so that a header that cannot be sent is not taken for a fault of the network.
      headers: new Headers({ ...headers, ...(token && { authorization: `Bearer ${token}` }) }),
      body,
      signal: attempt.signal,
    };
    return this.receive(attempt, send(this.url + path, init));
  }

  /** Whatever goes wrong on the way from the server is `Unavailable`. */
  async receive<T>(attempt: Attempt, arrival: Promise<T>): Promise<T> {
    try {
      return await attempt.within(this.timeout, arrival);
    } catch (cause) {
      throw unreachable(this.url, cause);
    }
  }
}
