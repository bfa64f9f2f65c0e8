import type { Id } from '#contracts';
import { Share } from './memo.js';

/** How a table reads a row, and stores the last of its changes. */
export interface RowStore<Row, Part> {
  read(id: Id, part: Part): Row | undefined;
  /** `before` is the row as it is stored, if that is known. */
  put(row: Row, before: Row | undefined): void;
  remove(row: Row): void;
}

/** What is known of one key. */
interface Slot<Row> {
  /** The row as it is now; none if there is no such row. */
  row: Row | undefined;
  stored: Row | undefined;
  /** The row that was last put or removed, if that change still waits. */
  waiting: Row | undefined;
}

const MOST_WAITING = 512;

/**
 * A table's rows by key. The events of one save change the same row two or three times, so a change waits here and only
 * the last reaches SQLite. Whatever searches the table by anything but the key must `flush` first.
 *
 * A key is an item's id and one more part, such as the number of a version. The two are not joined into one text, since
 * making and hashing that would cost more than the rest of a look-up.
 */
export class BufferedRows<Row, Part> {
  private readonly slots = new Map<Part, Map<Id, Slot<Row>>>();
  private changed: { id: Id; part: Part; slot: Slot<Row> }[] = [];
  private readonly share = new Share(() => this.keepOnlyChanged());

  constructor(
    private readonly store: RowStore<Row, Part>,
    private readonly remembers = true,
  ) {}

  get(id: Id, part: Part): Row | undefined {
    const slot = this.slots.get(part)?.get(id);
    return slot ? slot.row : this.remember(id, part, this.store.read(id, part));
  }

  /** For a row that was found by a search, so that `get` need not read it again. */
  found(id: Id, part: Part, row: Row): Row {
    return this.slots.get(part)?.get(id)?.row ?? this.remember(id, part, row);
  }

  put(id: Id, part: Part, row: Row): void {
    this.change(id, part, row, row);
  }

  remove(id: Id, part: Part, row: Row): void {
    this.change(id, part, undefined, row);
  }

  flush(): void {
    if (!this.changed.length) return;
    for (const { slot } of this.changed) {
      if (slot.row) this.store.put(slot.row, slot.stored);
      else if (slot.waiting) this.store.remove(slot.waiting);
      slot.stored = slot.row;
      slot.waiting = undefined;
    }
    this.changed = [];
  }

  /** Drops the changes that wait, too. */
  forget(): void {
    if (!this.slots.size) return;
    this.changed = [];
    this.keepOnlyChanged();
  }

  private remember<Read extends Row | undefined>(id: Id, part: Part, row: Read): Read {
    if (this.remembers) this.addSlot(id, part, row);
    return row;
  }

  private change(id: Id, part: Part, now: Row | undefined, row: Row): void {
    const slot = this.slots.get(part)?.get(id) ?? this.addSlot(id, part, undefined);
    if (!slot.waiting) this.changed.push({ id, part, slot });
    slot.row = now;
    slot.waiting = row;
    if (this.changed.length >= MOST_WAITING) this.flush();
  }

  private addSlot(id: Id, part: Part, row: Row | undefined): Slot<Row> {
    const slot = { row, stored: row, waiting: undefined };
    this.share.takeOne();
    this.slotsOf(part).set(id, slot);
    return slot;
  }

  private slotsOf(part: Part): Map<Id, Slot<Row>> {
    let slots = this.slots.get(part);
    if (!slots) this.slots.set(part, (slots = new Map<Id, Slot<Row>>()));
    return slots;
  }

  private keepOnlyChanged(): void {
    this.share.giveBack();
    this.slots.clear();
    for (const { id, part, slot } of this.changed) this.slotsOf(part).set(id, slot);
  }
}
