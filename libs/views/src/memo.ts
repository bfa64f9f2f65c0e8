/** For all open sites together, so that memory does not grow with their number. */
const MOST_REMEMBERED = 16_384;

const inUse = new Set<Share>();
let remembered = 0;

/** One cache's share of the rows that may be in memory. When there are too many in all, every cache is cleared at once. */
export class Share {
  private rows = 0;

  /** `clear` must empty the cache, and call `giveBack`. */
  constructor(private readonly clear: () => void) {}

  get isEmpty(): boolean {
    return this.rows === 0;
  }

  /** Call it before you add a row, since it may clear the cache. */
  takeOne(): void {
    if (remembered >= MOST_REMEMBERED) for (const share of [...inUse]) share.clear();
    if (this.rows++ === 0) inUse.add(this);
    remembered++;
  }

  giveBack(): void {
    inUse.delete(this);
    remembered -= this.rows;
    this.rows = 0;
  }
}

/** Rows read lately, so that rules can ask for one again and again. */
export class Memo<K, V> {
  private readonly known = new Map<K, V | null>();
  private readonly share = new Share(() => this.clear());

  constructor(private readonly enabled = true) {}

  get size(): number {
    return this.known.size;
  }

  get(key: K, read: () => V | undefined): V | undefined {
    const known = this.known.get(key);
    if (known !== undefined) return known ?? undefined;
    const value = read();
    this.set(key, value);
    return value;
  }

  peek(key: K): V | undefined {
    return this.known.get(key) ?? undefined;
  }

  set(key: K, value: V | undefined): void {
    if (!this.enabled) return;
    if (!this.known.has(key)) this.share.takeOne();
    this.known.set(key, value ?? null);
  }

  delete(key: K): void {
    this.known.delete(key);
  }

  clear(): void {
    if (this.share.isEmpty) return;
    this.share.giveBack();
    this.known.clear();
  }
}
