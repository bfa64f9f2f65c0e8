import { GalleyError, invalid, type Id, type Language, type SiteSettings } from '#contracts';
import { branchOf, hasBeenLive, type Change, type ContentType, type Item, type Version } from './records.js';
import type { SiteState } from './site-state.js';

/**
 * For a look-up that cannot fail, such as a version's own item. If it does fail, the views are damaged and the caller
 * is not at fault.
 */
export const stored = <T>(value: T | undefined, what: string): T => (value === undefined ? lacking(what) : value);

/** The same failure, for code that runs very often: `found ?? lacking(what)` makes the text only when it is needed. */
export function lacking(what: string): never {
  throw new Error(`The views lack ${what}.`);
}

export const itemNotFound = (id: Id) => new GalleyError('NotFound', `There is no item "${id}" here that you may see.`);

export function settingsOf(site: SiteState): SiteSettings {
  const { settings } = site.definitions;
  if (!settings) throw new GalleyError('NotFound', 'There is no such site. A superuser creates one with CreateSite.');
  return settings;
}

/** The type of that name, even if it has been deleted. */
export const typeNamed = ({ definitions }: SiteState, name: Id): ContentType | undefined =>
  definitions.types.get(name) ?? definitions.deletedTypes.get(name);

export const typeOf = (site: SiteState, item: Item): ContentType =>
  typeNamed(site, item.type) ?? lacking(`the type ${item.type}`);

export const storedItem = (site: SiteState, id: Id): Item => site.items.get(id) ?? lacking(`the item ${id}`);

export const storedVersion = (site: SiteState, id: Id, version: number): Version =>
  site.versions.get(id, version) ?? lacking(`version ${version} of ${id}`);

export const versionOfChange = (site: SiteState, change: Change): Version =>
  storedVersion(site, change.id, change.version);

export const parentOf = (site: SiteState, item: Item): Item | undefined =>
  item.parent === null ? undefined : site.items.get(item.parent);

export function requireType(site: SiteState, name: Id): ContentType {
  const type = site.definitions.types.get(name);
  if (!type) throw invalid('type', `names "${name}", which is not defined. Define it with DefineType`);
  return type;
}

/** The language that was named, if the site has it; else `otherwise`, or the site's first. */
export function requireLanguage(site: SiteState, named: Language | undefined, otherwise?: Language): Language {
  const { languages } = settingsOf(site);
  if (named === undefined) return otherwise ?? stored(languages[0], 'a language').code;
  if (languages.some(({ code }) => code === named)) return named;
  throw invalid('language', `must be one of the site's languages: ${languages.map(({ code }) => code).join(', ')}`);
}

/** For reading history, which may be in a language that has since left the site. */
export const requireLanguageEverUsed = (site: SiteState, named: Language | undefined): Language =>
  site.definitions.formerLanguages.find(({ code }) => code === named)?.code ?? requireLanguage(site, named);

export function publishedVersion(site: SiteState, item: Item, language: Language): Version | undefined {
  const published = branchOf(item, language)?.published;
  return published && storedVersion(site, item.id, published.version);
}

/** Outside workspaces: the open draft, else the published version, else the newest that is no snapshot. */
export function currentVersion(site: SiteState, item: Item, language: Language): Version | undefined {
  const branch = branchOf(item, language);
  if (!branch) return undefined;
  const pointed = branch.draft ?? branch.published?.version;
  if (pointed !== undefined) return storedVersion(site, item.id, pointed);
  let snapshot: Version | undefined;
  for (const version of site.versions.newestFirst(item.id)) {
    if (version.language !== language || version.workspace !== null) continue;
    if (version.label === undefined || hasBeenLive(version.status)) return version;
    snapshot ??= version;
  }
  return snapshot;
}

/** The version that a save loads when it names none. A workspace without a change starts from what is published. */
export function currentVersionIn(
  site: SiteState,
  item: Item,
  language: Language,
  workspace: Id | null,
): Version | undefined {
  if (workspace === null) return currentVersion(site, item, language);
  const change = site.workspaces.change(workspace, item.id, language);
  if (change) return versionOfChange(site, change);
  return publishedVersion(site, item, language) ?? currentVersion(site, item, language);
}

export function revisionOf(site: SiteState, item: Item, language: Language, workspace: Id | null): number {
  const change = workspace === null ? undefined : site.workspaces.change(workspace, item.id, language);
  return (change ?? branchOf(item, language))?.revision ?? 0;
}

export function requireRevision(
  site: SiteState,
  item: Item,
  language: Language,
  workspace: Id | null,
  expected: number | undefined,
): void {
  if (expected === undefined) return;
  const revision = revisionOf(site, item, language, workspace);
  if (revision === expected) return;
  const detail = `"${item.id}" is at revision ${revision} in ${language}, not ${expected}: someone saved first. Load it again.`;
  throw new GalleyError('RevisionConflict', detail, { revision });
}
