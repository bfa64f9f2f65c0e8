import { hash } from 'node:crypto';
import type { Fields, Id, PermissionCopy, Time } from '#contracts';
import { goesLive, hasBeenLive, lacking, type ContentRef, type Version, type Versions } from '#domain';
import { BufferedRows } from '../buffered-rows.js';
import { Memo } from '../memo.js';
import { inChunks, type Sql } from '../sql.js';
import { isWrittenAlike } from '../written-alike.js';
import type { ContentTable } from './content-table.js';

const isPending = ({ status }: Version) => status === 'DelayedPublish' || status === 'AwaitingApproval';

const isUnfinished = ({ status, label }: Version) => !goesLive(status) && !hasBeenLive(status) && label === undefined;

const isIndexed = (version: Version) => isPending(version) || isUnfinished(version);

export const hashOfPermissions = (body: string): string => hash('sha256', body, 'base64');

/** The version tree, and the field values that its versions name. */
export class VersionTable implements Versions {
  readonly rows: BufferedRows<Version, number>;
  private readonly copies: Memo<number, PermissionCopy>;
  private readonly copyRefs = new Memo<string, number>();
  /** Pages that are saved one after another mostly have equal permissions. */
  private lastCopy?: { copy: PermissionCopy; ref: number };

  constructor(
    private readonly sql: Sql,
    readonly contents: ContentTable,
    remembers: boolean,
  ) {
    this.rows = new BufferedRows(
      {
        read: (id, version) => sql.record('SELECT body FROM versions WHERE item = ? AND version = ?', id, version),
        put: (version, before) => this.write(version, before),
        remove: ({ id, version }) => void sql.run('DELETE FROM versions WHERE item = ? AND version = ?', id, version),
      },
      remembers,
    );
    this.copies = new Memo(remembers);
  }

  get(id: Id, version: number): Version | undefined {
    return this.rows.get(id, version);
  }

  newestFirst(id: Id, before = Number.MAX_SAFE_INTEGER): Iterable<Version> {
    return inChunks<Version>((last, limit) =>
      this.searched.records(
        `SELECT body FROM versions WHERE item = ? AND version < ? ORDER BY version DESC LIMIT ${limit}`,
        id,
        last?.version ?? before,
      ),
    );
  }

  scheduled(id: Id): Version[] {
    return this.searched
      .records<Version>('SELECT body FROM versions INDEXED BY versions_pending WHERE pending AND item = ?', id)
      .filter(({ status }) => status === 'DelayedPublish');
  }

  pending([id, version]: readonly [Id, number] = ['', 0]): Iterable<Version> {
    return inChunks<Version>((last, limit) =>
      this.searched.records(
        `SELECT body FROM versions INDEXED BY versions_pending WHERE pending AND (item, version) > (?, ?) ORDER BY item, version LIMIT ${limit}`,
        last?.id ?? id,
        last?.version ?? version,
      ),
    );
  }

  /** An author's versions that are neither snapshots nor on their way to live, newest first. Some are no longer current. */
  draftedBy(author: string, [savedAt, id, version]: readonly [Time, Id, number]): Iterable<Version> {
    return inChunks<Version>((last, limit) =>
      this.searched.records(
        `SELECT body FROM versions INDEXED BY versions_by_drafter WHERE drafter = ? AND (drafted, item, version) < (?, ?, ?) ORDER BY drafted DESC, item DESC, version DESC LIMIT ${limit}`,
        author,
        last?.savedAt ?? savedAt,
        last?.id ?? id,
        last?.version ?? version,
      ),
    );
  }

  content(ref: ContentRef): Fields {
    return this.contents.get(ref);
  }

  removedContent(ref: ContentRef): Fields {
    return this.contents.removed(ref);
  }

  erased(ref: ContentRef): { fields: string[]; removed: string[] } {
    return this.contents.erased(ref);
  }

  permissions({ permissionCopy: ref }: Version): PermissionCopy | undefined {
    if (ref === undefined) return undefined;
    const copy = this.copies.get(ref, () => this.sql.record('SELECT body FROM permission_copies WHERE ref = ?', ref));
    return copy ?? lacking(`the permission copy ${ref}`);
  }

  /** Gives the name of an equal copy, if one is stored. */
  putPermissions(copy: PermissionCopy): number {
    if (this.lastCopy && isWrittenAlike(this.lastCopy.copy, copy)) return this.lastCopy.ref;
    const body = JSON.stringify(copy);
    const key = hashOfPermissions(body);
    const ref =
      this.copyRefs.get(key, () => this.sql.one('SELECT ref FROM permission_copies WHERE hash = ?', key)) ??
      this.insertPermissions(key, body);
    this.lastCopy = { copy, ref };
    return ref;
  }

  put(version: Version): void {
    this.rows.put(version.id, version.version, version);
  }

  /** Its values stay stored, since the past, or another version that started from it, may need them. */
  remove(version: Version): void {
    this.rows.remove(version.id, version.version, version);
  }

  forget(): void {
    this.rows.forget();
    this.contents.forget();
    for (const memo of [this.copies, this.copyRefs]) memo.clear();
    this.lastCopy = undefined;
  }

  private get searched(): Sql {
    this.rows.flush();
    return this.sql;
  }

  private write(version: Version, before: Version | undefined): void {
    const body = JSON.stringify(version);
    // Naming an indexed column rewrites its index entries, which a version that has been live seldom needs.
    if (before && !isIndexed(before) && !isIndexed(version)) {
      this.sql.run('UPDATE versions SET body = ? WHERE item = ? AND version = ?', body, version.id, version.version);
      return;
    }
    const isDraft = isUnfinished(version);
    this.sql.insert(
      `INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
       SET pending = excluded.pending, drafter = excluded.drafter, drafted = excluded.drafted, body = excluded.body`,
      version.id,
      version.version,
      Number(isPending(version)),
      isDraft ? version.author : null,
      isDraft ? version.savedAt : null,
      body,
    );
  }

  private insertPermissions(key: string, body: string): number {
    const { lastInsertRowid } = this.sql.run('INSERT INTO permission_copies (hash, body) VALUES (?, ?)', key, body);
    this.copyRefs.delete(key);
    return Number(lastInsertRowid);
  }
}
