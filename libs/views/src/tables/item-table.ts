import type { Id, Place, Principal } from '#contracts';
import { lacking, type Item, type Items } from '#domain';
import { itemWith } from '../changed-records.js';
import { BufferedRows } from '../buffered-rows.js';
import { inChunks, type Sql } from '../sql.js';

const standingOf = (item: Item) =>
  item.purged ? 'purged' : item.trashed !== undefined ? 'trashed' : item.newIn !== undefined ? 'placeholder' : 'live';

function granteesOf({ permissions: { grants, group, owner } }: Item): string[] {
  const grantees: string[] = grants.map(({ to }) => (to === 'ownerGroup' ? `group:${group ?? ''}` : to));
  if (owner !== null) grantees.push(`owner:${owner}`);
  return grantees;
}

/** An item's key has no part besides its id. */
const ONLY = 0;

export class ItemTable implements Items {
  readonly rows: BufferedRows<Item, typeof ONLY>;
  /** The items whose entries in the indexes may be out of date. Naming too many does no harm, so nothing undoes this. */
  readonly stale = new Set<Id>();

  constructor(private readonly sql: Sql) {
    this.rows = new BufferedRows({
      read: (id) => sql.record('SELECT body FROM items WHERE id = ?', id),
      put: (item, before) => this.write(item, before),
      remove: ({ id }) => void sql.run('DELETE FROM items WHERE id = ?', id),
    });
  }

  get(id: Id): Item | undefined {
    return this.rows.get(id, ONLY);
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
        ? this.searched.records(`SELECT body FROM items WHERE id > ? ORDER BY id LIMIT ${limit}`, last?.id ?? afterId)
        : this.searched.records(
            `SELECT body FROM items WHERE type = ? AND id > ? ORDER BY id LIMIT ${limit}`,
            type,
            last?.id ?? afterId,
          ),
    );
  }

  trash(afterId = ''): Iterable<Item> {
    return inChunks<Item>((last, limit) =>
      this.searched.records(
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

  isOwnerOfAny(user: string): boolean {
    return this.grantsTo(`owner:${user}`);
  }

  reserve({ parent, order }: Place): void {
    this.sql.insert('INSERT OR IGNORE INTO orders VALUES (?, ?)', parent ?? '', order);
  }

  insert(item: Item): void {
    this.rows.put(item.id, ONLY, item);
    this.addGrantees(item);
  }

  update(id: Id, change: (item: Item) => Partial<Item>): Item {
    const before = this.get(id) ?? lacking(`the item ${id}`);
    const item = itemWith(before, change(before));
    this.rows.put(id, ONLY, item);
    if (item.permissions !== before.permissions) {
      this.removeGrantees(before);
      this.addGrantees(item);
    }
    // Every change of a branch outside workspaces gives it a new revision, and so the item new `branches`.
    if (item.branches !== before.branches || item.trashed !== before.trashed) this.stale.add(id);
    return item;
  }

  remove(item: Item): void {
    this.rows.remove(item.id, ONLY, item);
    this.removeGrantees(item);
  }

  private get searched(): Sql {
    this.rows.flush();
    return this.sql;
  }

  private write(item: Item, before: Item | undefined): void {
    const { id, type, parent, order } = item;
    const [body, standing] = [JSON.stringify(item), standingOf(item)];
    // Naming an indexed column rewrites its index entries, which most saves need not.
    if (
      before?.type === type &&
      before.parent === parent &&
      before.order === order &&
      standingOf(before) === standing
    ) {
      this.sql.run('UPDATE items SET body = ? WHERE id = ?', body, id);
    } else {
      this.sql.insert('REPLACE INTO items VALUES (?, ?, ?, ?, ?, ?)', id, type, parent ?? '', standing, order, body);
    }
  }

  private children(parent: Id | null, standing: string, afterOrder: string): Iterable<Item> {
    return inChunks<Item>((last, limit) => {
      const items = this.searched.records<Item>(
        `SELECT body FROM items WHERE parent = ? AND standing = +? AND sort > ? ORDER BY sort LIMIT ${limit}`,
        parent ?? '',
        standing,
        last?.order ?? afterOrder,
      );
      // A list goes on to ask for each of them by its id, and then need not read it again.
      return items.map((item) => this.rows.found(item.id, ONLY, item));
    });
  }

  private addGrantees(item: Item): void {
    for (const to of granteesOf(item)) this.sql.insert('INSERT OR IGNORE INTO grantees VALUES (?, ?)', to, item.id);
  }

  private removeGrantees(item: Item): void {
    for (const to of granteesOf(item))
      this.sql.run('DELETE FROM grantees WHERE principal = ? AND item = ?', to, item.id);
  }
}
