/** Rows read lately, so that rules can ask for one again and again. It forgets all at once when full. */
export class Memo<K, V> {
  private readonly known = new Map<K, V | null>();

  constructor(private readonly capacity: number) {}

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
    if (this.known.size >= this.capacity) this.known.clear();
    if (this.capacity > 0) this.known.set(key, value ?? null);
  }

  delete(key: K): void {
    this.known.delete(key);
  }

  clear(): void {
    if (this.known.size) this.known.clear();
  }
}
