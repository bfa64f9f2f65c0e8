import type { Id, ReviewDefinition, SiteLanguage, SiteSettings } from '#contracts';
import type { ContentType, Definitions, HomeSetting, Workflow } from '#domain';
import type { Sql } from '../sql.js';

interface Kinds {
  site: SiteSettings;
  formerLanguage: SiteLanguage;
  homes: HomeSetting[];
  type: ContentType;
  deletedType: ContentType;
  workflow: Workflow;
  review: ReviewDefinition;
}

/** Every check reads these, and they are few, so they are held whole in memory. */
export class DefinitionTable {
  /** Whether a definition has changed since the transaction began. */
  changed = false;
  private loaded?: Definitions;
  private reshaped?: boolean;

  constructor(private readonly sql: Sql) {}

  get all(): Definitions {
    return (this.loaded ??= this.load());
  }

  /** Whether a field of any type has ever been renamed, removed or retyped. */
  get hasReshapings(): boolean {
    return (this.reshaped ??= [...this.all.types.values(), ...this.all.deletedTypes.values()].some(
      ({ reshapings }) => reshapings.length,
    ));
  }

  remove(kind: keyof Kinds, name: Id): void {
    this.sql.run('DELETE FROM definitions WHERE kind = ? AND name = ?', kind, name);
    this.changed = true;
    this.forget();
  }

  put<K extends keyof Kinds>(kind: K, name: Id, definition: Kinds[K]): void {
    this.sql.run('REPLACE INTO definitions VALUES (?, ?, ?)', kind, name, JSON.stringify(definition));
    this.changed = true;
    this.forget();
  }

  forget(): void {
    this.loaded = this.reshaped = undefined;
  }

  private load(): Definitions {
    const rows = this.sql.all<{ kind: string; body: string }>('SELECT kind, body FROM definitions ORDER BY kind, name');
    const read = <K extends keyof Kinds>(kind: K) =>
      rows.filter((row) => row.kind === kind).map(({ body }) => JSON.parse(body) as Kinds[K]);
    return {
      settings: read('site')[0],
      types: new Map(read('type').map((one) => [one.type, one])),
      deletedTypes: new Map(read('deletedType').map((one) => [one.type, one])),
      formerLanguages: read('formerLanguage'),
      homes: read('homes')[0] ?? [],
      workflows: new Map(read('workflow').map((one) => [one.workflow, one])),
      reviews: new Map(read('review').map((one) => [one.review, one])),
    };
  }
}
