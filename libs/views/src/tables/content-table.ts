import type { Fields, Id } from '#contracts';
import { patched, reshape, stored, type ContentRef, type Reshaped } from '#domain';
import { Memo } from '../memo.js';
import type { Sql } from '../sql.js';
import type { DefinitionTable } from './definition-table.js';
import type { Hashes, LongValueTable } from './long-value-table.js';

/** Larger content is parsed anew each time, which keeps the memo small. */
const REMEMBERED_CHARACTERS = 4096;

/** Rows that are kept and never asked for again cost more than they save, so a long scan must not fill the memo. */
const MOST_ROWS = 2048;

interface Row {
  type: Id;
  /** How many reshapings the type had been through when the row was written. */
  reshapings: number;
  removed: string | null;
  /** Names the values that stand in `long_values`, if any do. */
  hashes: string | null;
  body: string;
}

/** A row that is read again and again. */
interface KeptRow extends Row {
  /** Its values, if they are all short and none is a list or an object. To copy them is quicker than to parse them. */
  flat?: Fields;
}

function kept(row: Row): KeptRow {
  const fields = row.hashes === null ? (JSON.parse(row.body) as Fields) : undefined;
  const isFlat = fields && Object.values(fields).every((value) => typeof value !== 'object');
  const { type, reshapings, removed, hashes, body } = row;
  return { type, reshapings, removed, hashes, body, flat: isFlat ? fields : undefined };
}

const INSERT = 'INSERT INTO contents (type, reshapings, removed, hashes, body, ref) VALUES (?, ?, ?, ?, ?, ?)';
const UPDATE = 'UPDATE contents SET (type, reshapings, removed, hashes, body) = (?, ?, ?, ?, ?) WHERE ref = ?';

const erasedNames = (values: Fields) => Object.keys(values).filter((name) => values[name] === null);

function withoutErased(values: Fields): Fields {
  for (const name in values) if (values[name] === null) return patched(values, {});
  return values;
}

/**
 * The field values that versions name. A row stays as it was written, and is brought to its type's shape when it is read.
 * An erased value is stored as `null`, which no other value is.
 */
export class ContentTable {
  private readonly memo: Memo<ContentRef, Fields>;
  /** For a table that may not remember values: from its second read on, it keeps a row, and gives each caller values of its own. */
  private readonly rows: Memo<ContentRef, KeptRow | 'read once'>;

  constructor(
    private readonly sql: Sql,
    private readonly definitions: DefinitionTable,
    private readonly longValues: LongValueTable,
    remembers: boolean,
  ) {
    this.memo = new Memo(remembers);
    this.rows = new Memo(!remembers);
  }

  get(ref: ContentRef): Fields {
    return withoutErased(this.withErased(ref));
  }

  /** For deriving other content, which must go on knowing what was erased. */
  withErased(ref: ContentRef): Fields {
    const known = this.memo.peek(ref);
    if (known) return known;
    const row = this.row(ref);
    return this.remember(ref, this.definitions.hasReshapings ? this.reshaped(row).fields : this.fieldsIn(row), row);
  }

  removed(ref: ContentRef): Fields {
    return withoutErased(this.removedWithErased(ref));
  }

  erased(ref: ContentRef): { fields: string[]; removed: string[] } {
    return { fields: erasedNames(this.withErased(ref)), removed: erasedNames(this.removedWithErased(ref)) };
  }

  /** Stores values under a new number. Long ones take less room if `like` names the content that they were made from. */
  add(type: Id, fields: Fields, like?: ContentRef): ContentRef {
    return this.store(null, type, { fields, removed: {} }, like);
  }

  /** Like `add`, and keeps what the edited content held in removed fields. */
  addEdit(type: Id, fields: Fields, from: ContentRef): ContentRef {
    return this.store(null, type, { fields, removed: this.removedWithErased(from) }, from);
  }

  replace(ref: ContentRef, type: Id, fields: Fields): ContentRef {
    return this.store(ref, type, { fields, removed: this.removedWithErased(ref) }, ref);
  }

  /** Changes values under their number, even those that have been live, and those of removed fields. */
  revise(ref: ContentRef, change: (values: Reshaped) => Reshaped): void {
    const row = this.row(ref);
    this.store(ref, row.type, change(this.reshaped(row)));
  }

  forget(): void {
    this.memo.clear();
    this.rows.clear();
  }

  private removedWithErased(ref: ContentRef): Fields {
    return this.definitions.hasReshapings ? this.reshaped(this.row(ref)).removed : {};
  }

  private store(ref: ContentRef | null, type: Id, { fields, removed }: Reshaped, like?: ContentRef): ContentRef {
    const long = this.longValues.setAside(fields, () => this.hashesOf(like));
    const [hashes, body] = [long ? JSON.stringify(long.hashes) : null, JSON.stringify(long?.rest ?? fields)];
    const { lastInsertRowid } = this.sql.run(
      ref === null ? INSERT : UPDATE,
      type,
      this.reshapingsOf(type).length,
      Object.keys(removed).length ? JSON.stringify(removed) : null,
      hashes,
      body,
      ref,
    );
    ref ??= Number(lastInsertRowid);
    this.remember(ref, fields, { hashes, body });
    return ref;
  }

  private row(ref: ContentRef): KeptRow {
    const known = this.rows.peek(ref);
    if (typeof known === 'object') return known;
    const query = 'SELECT type, reshapings, removed, hashes, body FROM contents WHERE ref = ?';
    const row = stored(this.sql.one<Row>(query, ref), `the content ${ref}`);
    if (this.rows.size >= MOST_ROWS) this.rows.clear();
    const isShort = row.body.length + (row.removed?.length ?? 0) <= REMEMBERED_CHARACTERS;
    if (isShort) this.rows.set(ref, known ? kept(row) : 'read once');
    return row;
  }

  private hashesOf(ref: ContentRef | undefined): Hashes {
    return this.sql.record('SELECT hashes FROM contents WHERE ref = ?', ref ?? null) ?? {};
  }

  private fieldsIn({ hashes, body, flat }: KeptRow): Fields {
    if (flat) return { ...flat };
    const fields = JSON.parse(body) as Fields;
    return hashes === null ? fields : this.longValues.putBack(fields, JSON.parse(hashes) as Hashes);
  }

  private reshapingsOf(type: Id) {
    const { types, deletedTypes } = this.definitions.all;
    return (types.get(type) ?? deletedTypes.get(type))?.reshapings ?? [];
  }

  private reshaped(row: KeptRow): Reshaped {
    const values = { fields: this.fieldsIn(row), removed: JSON.parse(row.removed ?? '{}') as Fields };
    return reshape(values, this.reshapingsOf(row.type).slice(row.reshapings));
  }

  private remember(ref: ContentRef, fields: Fields, { hashes, body }: Pick<Row, 'hashes' | 'body'>): Fields {
    if (hashes === null && body.length <= REMEMBERED_CHARACTERS) this.memo.set(ref, fields);
    else this.memo.delete(ref);
    return fields;
  }
}
