import type { Fields, Id, Language } from '#contracts';
import { stored, type ContentRef, type Version, type Versions } from '#domain';
import { BufferedRows } from '../buffered-rows.js';
import { Memo } from '../memo.js';
import { inChunks, type Sql } from '../sql.js';

/** Larger content is parsed anew each time, which keeps the memo small. */
const REMEMBERED_CHARACTERS = 4096;

const isPending = ({ status }: Version) => status === 'DelayedPublish' || status === 'AwaitingApproval';

/** The version tree, and the field values that its versions name. */
export class VersionTable implements Versions {
  readonly rows: BufferedRows<Version>;
  private readonly contents: Memo<ContentRef, Fields>;

  constructor(
    private readonly sql: Sql,
    remembers: boolean,
  ) {
    this.rows = new BufferedRows(
      {
        put: (version) =>
          void sql.run(
            'REPLACE INTO versions VALUES (?, ?, ?, ?)',
            version.id,
            version.version,
            Number(isPending(version)),
            JSON.stringify(version),
          ),
        remove: ({ id, version }) => void sql.run('DELETE FROM versions WHERE item = ? AND version = ?', id, version),
      },
      remembers,
    );
    this.contents = new Memo(remembers);
  }

  get(id: Id, version: number): Version | undefined {
    return this.rows.get(`${id} ${version}`, () =>
      this.sql.record('SELECT body FROM versions WHERE item = ? AND version = ?', id, version),
    );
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

  usesLanguage(language: Language): boolean {
    return this.searched.one("SELECT 1 FROM versions WHERE body ->> 'language' = ?", language) !== undefined;
  }

  content(ref: ContentRef): Fields {
    const known = this.contents.peek(ref);
    if (known) return known;
    const body = stored(this.sql.one<string>('SELECT body FROM contents WHERE ref = ?', ref), `the content ${ref}`);
    const fields = JSON.parse(body) as Fields;
    this.remember(ref, fields, body);
    return fields;
  }

  /** Stores the values under a new name, or in place of those under `ref`. */
  putContent(fields: Fields, ref?: ContentRef): ContentRef {
    const body = JSON.stringify(fields);
    if (ref === undefined) ref = Number(this.sql.run('INSERT INTO contents (body) VALUES (?)', body).lastInsertRowid);
    else this.sql.run('UPDATE contents SET body = ? WHERE ref = ?', body, ref);
    this.remember(ref, fields, body);
    return ref;
  }

  put(version: Version): void {
    this.rows.put(`${version.id} ${version.version}`, version);
  }

  /** Its content stays, since the past and other versions' bases may name it. */
  remove(version: Version): void {
    this.rows.remove(`${version.id} ${version.version}`, version);
  }

  forget(): void {
    this.rows.forget();
    this.contents.clear();
  }

  private get searched(): Sql {
    this.rows.flush();
    return this.sql;
  }

  private remember(ref: ContentRef, fields: Fields, body: string): void {
    if (body.length <= REMEMBERED_CHARACTERS) this.contents.set(ref, fields);
    else this.contents.delete(ref);
  }
}
