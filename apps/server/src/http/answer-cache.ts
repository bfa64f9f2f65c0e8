import { crc32 } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import type { Actor, QueryName } from '#contracts';
import type { TextBody } from './answer-body.js';

/** The queries that websites repeat. Each answer follows from the site's state, the caller, the parameters and live's dates. */
const REPEATED: ReadonlySet<QueryName> = new Set([
  'GetItem',
  'ListItems',
  'GetTree',
  'ResolvePath',
  'ListVersions',
  'GetVersion',
]);

/** About what an entry takes besides its key and its text. */
const ENTRY_BYTES = 300;

/** About how many keys the cache can recognise when they are asked for a second time. */
const NOTED_KEYS = 1 << 16;

/** Other views than live, and preview links, can change with the time at moments that the site's epoch does not mark. */
export const isRepeatable = (name: QueryName, actor: Actor, params: object): boolean =>
  REPEATED.has(name) &&
  actor.previewToken === undefined &&
  !('at' in params || 'workspace' in params || 'drafts' in params);

/**
 * Answers that were sent lately. One is sent again only to the same token, for the same address, and while its site's
 * epoch is the same. Every commit ends an epoch, a change of rights too, and so does every date. So it is never stale.
 */
export class AnswerCache {
  private readonly answers: LRUCache<string, { epoch: number; body: TextBody }>;
  /** The verifier gives the same object for as long as it remembers a token. */
  private readonly callers = new WeakMap<Actor, number>();
  private lastCaller = 0;
  /** The hashes of keys that were asked for lately. If two keys share one, an answer is only kept early. */
  private readonly noted = new Uint32Array(NOTED_KEYS);

  constructor(mebibytes: number) {
    this.answers = new LRUCache({
      maxSize: mebibytes << 20,
      // A character may take two bytes.
      sizeCalculation: ({ body }, key) => 2 * (key.length + body.text.length) + ENTRY_BYTES,
    });
  }

  keyOf(actor: Actor, url: string): string {
    if (!this.callers.has(actor)) this.callers.set(actor, ++this.lastCaller);
    return `${this.callers.get(actor)} ${url}`;
  }

  get(key: string, epoch: number): TextBody | undefined {
    const kept = this.answers.get(key);
    return kept?.epoch === epoch ? kept.body : undefined;
  }

  /** Keeps an answer from its second time on. Addresses that are asked for once, as by a crawler, would push out the rest. */
  offer(key: string, epoch: number, body: TextBody): void {
    const hash = crc32(key);
    // Each key has two places, so that two keys that take turns cannot keep each other out.
    const place = 2 * (hash % (NOTED_KEYS / 2));
    if (this.noted[place] === hash || this.noted[place + 1] === hash) this.answers.set(key, { epoch, body });
    else this.noted.set([hash, this.noted[place] ?? 0], place);
  }
}
