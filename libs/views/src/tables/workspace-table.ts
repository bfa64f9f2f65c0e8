import type { Id, Language } from '#contracts';
import type { Change, Workspace, Workspaces } from '#domain';
import { BufferedRows } from '../buffered-rows.js';
import { Memo } from '../memo.js';
import { inChunks, type Sql } from '../sql.js';

/** Workspaces, and the sparse overlay that each lays over live. */
export class WorkspaceTable implements Workspaces {
  private readonly workspaces = new Memo<Id, Workspace>();
  readonly rows: BufferedRows<Change, string>;
  private lastPart = { workspace: '', language: '', part: '' };

  constructor(private readonly sql: Sql) {
    this.rows = new BufferedRows({
      read(id, part) {
        const query = 'SELECT body FROM changes WHERE item = ? AND workspace = ? AND language = ?';
        return sql.record(query, id, ...(JSON.parse(part) as [Id, Language]));
      },
      put: (change, before) => this.write(change, before),
      remove: ({ workspace, id, language }) =>
        void sql.run('DELETE FROM changes WHERE workspace = ? AND item = ? AND language = ?', workspace, id, language),
    });
  }

  get(name: Id): Workspace | undefined {
    return this.workspaces.get(name, () => this.sql.record('SELECT body FROM workspaces WHERE name = ?', name));
  }

  all(after = ''): Iterable<Workspace> {
    return inChunks<Workspace>((last, limit) =>
      this.sql.records(
        `SELECT body FROM workspaces WHERE name > ? ORDER BY name LIMIT ${limit}`,
        last?.workspace ?? after,
      ),
    );
  }

  change(workspace: Id, id: Id, language: Language): Change | undefined {
    return this.rows.get(id, this.partOf(workspace, language));
  }

  changesOf(workspace: Id, id: Id): Change[] {
    return this.searched.records(
      'SELECT body FROM changes WHERE workspace = ? AND item = ? ORDER BY language',
      workspace,
      id,
    );
  }

  holding(id: Id): Id[] {
    return this.searched.all('SELECT DISTINCT workspace FROM changes INDEXED BY changes_by_item WHERE item = ?', id);
  }

  /** The parents that any workspace would give the item; the top is ''. */
  destinationsOf(id: Id): string[] {
    return this.searched.all(
      'SELECT parent FROM changes INDEXED BY changes_by_item WHERE item = ? AND parent IS NOT NULL',
      id,
    );
  }

  changes(workspace: Id, [id, language]: readonly [Id, Language] = ['', '']): Iterable<Change> {
    return inChunks<Change>((last, limit) =>
      this.searched.records(
        `SELECT body FROM changes WHERE workspace = ? AND (item, language) > (?, ?) ORDER BY item, language LIMIT ${limit}`,
        workspace,
        last?.id ?? id,
        last?.language ?? language,
      ),
    );
  }

  placedUnder(workspace: Id, parent: Id | null, afterOrder = ''): Iterable<Change> {
    return inChunks<Change>((last, limit) =>
      this.searched.records(
        `SELECT body FROM changes INDEXED BY changes_by_place WHERE workspace = ? AND parent = ? AND sort > ? ORDER BY sort LIMIT ${limit}`,
        workspace,
        parent ?? '',
        last?.place?.order ?? afterOrder,
      ),
    );
  }

  put(workspace: Workspace): void {
    this.sql.run('REPLACE INTO workspaces VALUES (?, ?)', workspace.workspace, JSON.stringify(workspace));
    this.workspaces.delete(workspace.workspace);
  }

  remove(name: Id): void {
    this.sql.run('DELETE FROM workspaces WHERE name = ?', name);
    this.workspaces.delete(name);
  }

  putChange(change: Change): void {
    this.rows.put(change.id, this.partOf(change.workspace, change.language), change);
  }

  removeChange(change: Change): void {
    this.rows.remove(change.id, this.partOf(change.workspace, change.language), change);
  }

  forget(): void {
    this.workspaces.clear();
    this.rows.forget();
  }

  private get searched(): Sql {
    this.rows.flush();
    return this.sql;
  }

  /** The part of a change's key that is not the item's id. A command asks for the same one again and again. */
  private partOf(workspace: Id, language: Language): string {
    if (workspace !== this.lastPart.workspace || language !== this.lastPart.language)
      this.lastPart = { workspace, language, part: JSON.stringify([workspace, language]) };
    return this.lastPart.part;
  }

  private write(change: Change, before: Change | undefined): void {
    const { workspace, id, language, place } = change;
    // Naming an indexed column rewrites its index entries, which most saves need not.
    if (before && before.place === place) {
      const update = 'UPDATE changes SET body = ? WHERE workspace = ? AND item = ? AND language = ?';
      this.sql.run(update, JSON.stringify(change), workspace, id, language);
      return;
    }
    const [parent, order] = place ? [place.parent ?? '', place.order] : [null, null];
    this.sql.run(
      'INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET parent = excluded.parent, sort = excluded.sort, body = excluded.body',
      workspace,
      id,
      language,
      parent,
      order,
      JSON.stringify(change),
    );
  }
}
