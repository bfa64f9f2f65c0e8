import type { Id, Language, Place } from '#contracts';
import type { Publication, Release } from '../../model/records.js';
import type { SiteState } from '../../model/site-state.js';

export interface BranchInverse {
  id: Id;
  language: Language;
  /** What was live before the release, and after it. */
  before?: Publication;
  after?: Publication;
  /** The release brought the branch into being. */
  wasNew: boolean;
}

/** What it takes to undo a release. */
export interface Inverse {
  /** The old places of the items that it moved or deleted, from the top of the old tree down. */
  places: { id: Id; place: Place; deleted: boolean }[];
  /** The items that the release added to the tree. */
  remove: Set<Id>;
  branches: BranchInverse[];
  /** The items that have been purged since, and of which nothing can be undone. */
  purged: Id[];
  /** The pages whose permissions the release changed. A revert does not change them back. */
  withNewPermissions: Set<Id>;
}

export function inverseOf(site: SiteState, { firstPosition, position }: Release): Inverse {
  const { past } = site;
  const inverse: Inverse = { places: [], remove: new Set(), branches: [], purged: [], withNewPermissions: new Set() };
  const touched = new Set<Id>();
  const branches = new Map<string, Pick<BranchInverse, 'id' | 'language' | 'wasNew'>>();

  for (const event of site.journal.events(firstPosition - 1)) {
    if (event.position >= position) break;
    const { type, data } = event;
    if (type === 'Moved' || type === 'Published') touched.add(data.id);
    if (type === 'Published' && data.permissions) inverse.withNewPermissions.add(data.id);
    if (type === 'Restored' || type === 'Deleted') for (const id of data.ids ?? []) touched.add(id);
    if ((type === 'Published' || type === 'Unpublished' || type === 'Deleted') && data.language !== undefined) {
      const wasNew = type === 'Published' && data.change === 'new';
      branches.set(`${data.id} ${data.language}`, { id: data.id, language: data.language, wasNew });
    }
  }

  inverse.purged = [...new Set([...touched, ...Array.from(branches.values(), ({ id }) => id)])].filter(
    (id) => site.items.get(id)?.purged,
  );
  for (const id of inverse.purged) touched.delete(id);

  const depths = new Map<Id | null, number>([[null, 0]]);
  const depthBefore = (id: Id | null): number => {
    const depth = depths.get(id) ?? 1 + depthBefore(past.placeAt(id ?? '', firstPosition - 1)?.parent ?? null);
    depths.set(id, depth);
    return depth;
  };
  for (const id of touched) {
    const [place, after] = [past.placeAt(id, firstPosition - 1), past.placeAt(id, position)];
    if (!place) inverse.remove.add(id);
    else if (place.parent !== after?.parent || place.order !== after.order)
      inverse.places.push({ id, place, deleted: !after });
  }
  inverse.places.sort((a, b) => depthBefore(a.id) - depthBefore(b.id));

  for (const { id, language, wasNew } of branches.values()) {
    const [before, after] = [firstPosition - 1, position].map((at) => past.publicationAt(id, language, at));
    if (!inverse.remove.has(id) && !site.items.get(id)?.purged)
      inverse.branches.push({ id, language, before, after, wasNew });
  }
  return inverse;
}
