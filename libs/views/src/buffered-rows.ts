import { Memo } from './memo.js';

/** How a table stores the last of a row's changes. `before` is the row as it was read before the first, if it was. */
export interface RowWriter<Row> {
  put(row: Row, before: Row | undefined): void;
  remove(row: Row): void;
}

const MOST_BUFFERED = 512;

/**
 * A table's rows by key. The events of one save change the same row two or three times, so a change waits here and only
 * the last reaches SQLite. Whatever searches the table by anything but the key must `flush` first.
 */
export class BufferedRows<Row> {
  private readonly memo: Memo<string, Row>;
  private readonly changed = new Map<string, { row: Row; removed: boolean; before: Row | undefined }>();

  constructor(
    private readonly writer: RowWriter<Row>,
    remembers = true,
  ) {
    this.memo = new Memo(remembers);
  }

  get(key: string, read: () => Row | undefined): Row | undefined {
    const change = this.changed.get(key);
    if (!change) return this.memo.get(key, read);
    return change.removed ? undefined : change.row;
  }

  put(key: string, row: Row): void {
    this.change(key, row, false);
  }

  remove(key: string, row: Row): void {
    this.change(key, row, true);
  }

  flush(): void {
    if (!this.changed.size) return;
    for (const [key, { row, removed, before }] of this.changed) {
      if (removed) this.writer.remove(row);
      else this.writer.put(row, before);
      this.memo.set(key, removed ? undefined : row);
    }
    this.changed.clear();
  }

  /** Drops the changes that wait, too. */
  forget(): void {
    this.memo.clear();
    if (this.changed.size) this.changed.clear();
  }

  private change(key: string, row: Row, removed: boolean): void {
    const earlier = this.changed.get(key);
    this.changed.set(key, { row, removed, before: earlier ? earlier.before : this.memo.peek(key) });
    if (this.changed.size >= MOST_BUFFERED) this.flush();
  }
}
