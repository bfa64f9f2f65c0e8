import type { Id, Place, Principal } from '#contracts';
import { stored, type Item, type Items } from '#domain';
import { Memo } from '../memo.js';
import { inChunks, type Sql } from '../sql.js';

const standingOf = (item: Item) =>
  item.trashed !== undefined ? 'trashed' : item.newIn !== undefined ? 'placeholder' : 'live';

export class ItemTable implements Items {
  private readonly memo: Memo<Id, Item>;

  constructor(
    private readonly sql: Sql,
    remembered: number,
  ) {
    this.memo = new Memo(remembered);
  }

  get(id: Id): Item | undefined {
    return this.memo.get(id, () => this.sql.record('SELECT body FROM items WHERE id = ?', id));
  }

  liveChildren(parent: Id | null, afterOrder = ''): Iterable<Item> {
    return this.children(parent, 'live', afterOrder);
  }

  trashedChildren(parent: Id): Iterable<Item> {
    return this.children(parent, 'trashed', '');
  }

  all(type?: Id, afterId = ''): Iterable<Item> {
    return inChunks<Item>((last, limit) =>
      type === undefined
        ? this.sql.records(`SELECT body FROM items WHERE id > ? ORDER BY id LIMIT ${limit}`, last?.id ?? afterId)
        : this.sql.records(
            `SELECT body FROM items WHERE type = ? AND id > ? ORDER BY id LIMIT ${limit}`,
            type,
            last?.id ?? afterId,
          ),
    );
  }

  trash(afterId = ''): Iterable<Item> {
    return inChunks<Item>((last, limit) =>
      this.sql.records(
        `SELECT body FROM items INDEXED BY items_in_trash WHERE standing = 'trashed' AND id > ? ORDER BY id LIMIT ${limit}`,
        last?.id ?? afterId,
      ),
    );
  }

  orderAfter(parent: Id | null, order: string | null): string | null {
    return (
      this.sql.one('SELECT min(sort) FROM orders WHERE parent = ? AND sort > ?', parent ?? '', order ?? '') ?? null
    );
  }

  lastOrder(parent: Id | null): string | null {
    return this.sql.one('SELECT max(sort) FROM orders WHERE parent = ?', parent ?? '') ?? null;
  }

  /** Whether any page has a grant to the principal. */
  grantsTo(principal: Principal): boolean {
    return this.sql.one('SELECT 1 FROM grantees WHERE principal = ?', principal) !== undefined;
  }

  reserve({ parent, order }: Place): void {
    this.sql.run('INSERT OR IGNORE INTO orders VALUES (?, ?)', parent ?? '', order);
  }

  insert(item: Item): void {
    const { id, type, parent, order } = item;
    this.sql.run(
      'INSERT INTO items VALUES (?, ?, ?, ?, ?, ?)',
      id,
      type,
      parent ?? '',
      standingOf(item),
      order,
      JSON.stringify(item),
    );
    this.memo.set(id, item);
    if (item.permissions.grants.length) this.indexGrants(item);
  }

  update(id: Id, change: (item: Item) => Partial<Item>): Item {
    const before = stored(this.get(id), `the item ${id}`);
    const item = { ...before, ...change(before) };
    const [body, standing] = [JSON.stringify(item), standingOf(item)];
    // Naming an indexed column rewrites its index entries, which most saves need not.
    if (item.parent === before.parent && item.order === before.order && standing === standingOf(before)) {
      this.sql.run('UPDATE items SET body = ? WHERE id = ?', body, id);
    } else {
      this.sql.run(
        'UPDATE items SET parent = ?, standing = ?, sort = ?, body = ? WHERE id = ?',
        item.parent ?? '',
        standing,
        item.order,
        body,
        id,
      );
    }
    this.memo.set(id, item);
    if (item.permissions !== before.permissions) this.indexGrants(item);
    return item;
  }

  remove(id: Id): void {
    this.sql.run('DELETE FROM items WHERE id = ?', id);
    this.sql.run('DELETE FROM grantees WHERE item = ?', id);
    this.memo.set(id, undefined);
  }

  forget(): void {
    this.memo.clear();
  }

  private children(parent: Id | null, standing: string, afterOrder: string): Iterable<Item> {
    return inChunks<Item>((last, limit) =>
      this.sql.records(
        `SELECT body FROM items WHERE parent = ? AND standing = +? AND sort > ? ORDER BY sort LIMIT ${limit}`,
        parent ?? '',
        standing,
        last?.order ?? afterOrder,
      ),
    );
  }

  private indexGrants({ id, permissions: { grants, group } }: Item): void {
    this.sql.run('DELETE FROM grantees WHERE item = ?', id);
    for (const { to } of grants) {
      this.sql.run(
        'INSERT OR IGNORE INTO grantees VALUES (?, ?)',
        to === 'ownerGroup' ? `group:${group ?? ''}` : to,
        id,
      );
    }
  }
}
