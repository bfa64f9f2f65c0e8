import type { Id, OutlineEntry, Page } from '#client';

export interface EntryRow {
  key: string;
  depth: number;
  entry: OutlineEntry;
  open: boolean;
}

/** Stands for the rest of a long level. */
export interface MoreRow {
  key: string;
  depth: number;
  parent: Id;
  /** How many pages of the level are loaded. */
  pages: number;
  entry?: undefined;
}

export type Row = EntryRow | MoreRow;

/** Stands in for a parent's id at the top of the site. */
export const TOP = '';

/** A site with no more pages than this at its top starts with them open. */
const FEW = 5;

export interface Unfolding {
  /** For each page that was opened or closed, how many pages of its children to load. */
  pages: [Id, number][];
  /** From the top down to the selected item. Each is among the rows, however far down its level, if its parent is open. */
  path: Id[];
  /** Leaves out what the view does not show, unless it has children. */
  onlyShown: boolean;
}

/** The rows of the open part of the tree, in order. It loads no level that is closed, and of a long one only the start. */
export function loadRows(
  load: (parent: Id, cursor?: string) => Promise<Page<OutlineEntry>>,
  unfolding: Unfolding,
): Promise<Row[]> {
  const { path, onlyShown } = unfolding;
  const chosen = new Map(unfolding.pages);

  async function level(parent: Id, depth: number): Promise<Row[]> {
    const sought = path[[TOP, ...path].indexOf(parent)];
    const entries: OutlineEntry[] = [];
    let [cursor, pages]: [string | null | undefined, number] = [undefined, 0];
    const lacksSought = () => sought !== undefined && !entries.some(({ id }) => id === sought);
    while (cursor !== null && (pages < (chosen.get(parent) ?? 1) || lacksSought())) {
      const page: Page<OutlineEntry> = await load(parent, cursor);
      entries.push(...page.items);
      [cursor, pages] = [page.next, pages + 1];
    }

    const listed = entries.filter(({ id, shown, hasChildren }) => !onlyShown || shown || hasChildren || id === sought);
    const branches = listed.map(async (entry): Promise<Row[]> => {
      const open = entry.hasChildren && (chosen.get(entry.id) ?? Number(parent === TOP && entries.length <= FEW)) > 0;
      return [{ key: entry.id, depth, entry, open }, ...(open ? await level(entry.id, depth + 1) : [])];
    });
    const rows = (await Promise.all(branches)).flat();
    return cursor === null ? rows : [...rows, { key: `${parent}:more`, depth, parent, pages }];
  }

  return level(TOP, 1);
}
