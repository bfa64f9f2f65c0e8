import {
  GalleyError,
  invalid,
  LIMITS,
  type Expanded,
  type Fields,
  type Id,
  type ItemAnswer,
  type Language,
  type ShapedQuery,
  type Translation,
} from '#contracts';
import { lacking, referencesIn, typeNamed } from '#domain';
import type { Steps } from '../steps.js';
import { expansionOf, type Expansion } from './expansion.js';
import type { Lens, ShownItem } from './lens.js';
import { PagePaths } from './page-paths.js';
import { MOST_CHARACTERS, weightOf } from './paging.js';

/** The names of the fields to answer; none for all fields. */
type Selection = ReadonlySet<string> | undefined;

function selected(fields: Fields, selection: Selection): Fields {
  if (!selection) return fields;
  const chosen: Fields = {};
  for (const name in fields) if (selection.has(name)) chosen[name] = fields[name];
  return chosen;
}

/** An item that several steps reach has the fields that any of them selects. */
const either = (a: Selection, b: Selection): Selection => a && b && new Set([...a, ...b]);

/** Turns what a view shows into what a query asked for: some of the fields, paths, translations and referred items. */
export class Shaper {
  private readonly selection: Selection;
  private readonly expansion: Expansion | undefined;
  private readonly paths: PagePaths;
  private pathsByLanguage?: Map<Language, PagePaths>;
  /** The items that each step of `expand` leads to. Steps are added as they are reached. */
  private readonly reached = new Map<Expansion, Set<Id>>();

  constructor(
    private readonly lens: Lens,
    private readonly query: ShapedQuery,
  ) {
    for (const parameter of ['select', 'expand'] as const) {
      if ((query[parameter]?.length ?? 0) > LIMITS.listEntries)
        throw invalid(parameter, `takes up to ${LIMITS.listEntries} names`);
    }
    this.selection = query.select && new Set(query.select);
    this.expansion = query.expand && expansionOf(lens.state, query.expand, query.select);
    this.paths = new PagePaths(lens);
  }

  /** For an item of the answer itself, whose references are then followed. */
  answer(shown: ShownItem): ItemAnswer {
    if (this.expansion) this.follow(shown, this.expansion);
    return this.shape(shown, this.selection);
  }

  /** Adds `included`, if the query asks for it, once all the answer's items have been through `answer`. */
  *withIncluded<T extends Expanded>(answer: T): Steps<T> {
    if (!this.expansion) return answer;
    const found = new Map<Id, { shown: ShownItem; selection: Selection }>();
    let weight = 0;
    for (const [step, ids] of this.reached) {
      for (const id of ids) {
        yield;
        const known = found.get(id);
        const shown = known?.shown ?? this.lens.show(this.lens.item(id));
        if (!shown) continue;
        found.set(id, { shown, selection: known ? either(known.selection, step.selection) : step.selection });
        if (!known) weight += weightOf(shown.fields);
        if (found.size > LIMITS.includedItems || weight > MOST_CHARACTERS) {
          const detail = `expand reaches more than ${LIMITS.includedItems} items or 64 MiB. Expand fewer fields, or ask for fewer items.`;
          throw new GalleyError('TooLarge', detail);
        }
        this.follow(shown, step);
      }
    }
    answer.included = {};
    for (const [id, { shown, selection }] of found) {
      answer.included[id] = this.shape(shown, selection);
      yield;
    }
    return answer;
  }

  private follow({ type, fields }: ShownItem, from: Expansion): void {
    if (!from.next.size) return;
    const definition = typeNamed(this.lens.state, type) ?? lacking(`the type ${type}`);
    for (const { field, target } of referencesIn(definition, fields)) {
      const step = from.next.get(field);
      if (step) this.reached.set(step, (this.reached.get(step) ?? new Set<Id>()).add(target));
    }
  }

  private shape(shown: ShownItem, selection: Selection): ItemAnswer {
    const { id, type, kind, parent, language, version, status, createdAt, savedAt, publishedAt } = shown;
    const answer: ItemAnswer = {
      id,
      type,
      kind,
      parent,
      language,
      version,
      status,
      fields: selected(shown.fields, selection),
      createdAt,
      savedAt,
      publishedAt,
      path: this.paths.of(shown),
    };
    if (this.query.translations) answer.translations = this.translationsOf(id);
    return answer;
  }

  private translationsOf(id: Id): Translation[] {
    const { lens } = this;
    this.pathsByLanguage ??= new Map(lens.allLanguages.map((code) => [code, new PagePaths(lens, lens.chainOf(code))]));
    const item = lens.item(id);
    return [...this.pathsByLanguage].flatMap(([language, paths]) => {
      const shown = lens.show(item, lens.chainOf(language));
      return shown?.language === language ? { language, path: paths.of(shown) } : [];
    });
  }
}
