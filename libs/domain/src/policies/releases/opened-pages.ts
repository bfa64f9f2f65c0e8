import type { Id, Permissions } from '#contracts';
import type { Decision } from '../../model/decision.js';
import { parentOf } from '../../model/lookups.js';
import type { Item } from '../../model/records.js';
import { opensToPublic } from '../access/public-view.js';

/** The page's own permissions just before that position, from its events. */
async function permissionsBefore(decision: Decision, id: Id, position: number): Promise<Permissions | undefined> {
  let permissions: Permissions | undefined;
  for (const event of decision.site.journal.eventsOf(id, 0)) {
    if (event.position >= position) break;
    const { type, data } = event;
    if (type === 'Created' || type === 'Published') permissions = data.permissions ?? permissions;
    if (type === 'PermissionsChanged' && data.version === undefined && permissions) {
      const { owner = permissions.owner, group = permissions.group } = data;
      const { inherit = permissions.inherit, grants = permissions.grants } = data;
      permissions = { owner, group, inherit, grants };
    }
    await decision.pause();
  }
  return permissions;
}

/**
 * Gives a test for whether the public may view an item only because a release changed the permissions of `pages`. What
 * such an item held before the release was never public. `firstPosition` is where the release began.
 */
export async function openedByRelease(
  decision: Decision,
  pages: Iterable<Id>,
  firstPosition: number,
): Promise<(item: Item) => boolean> {
  const earlier = new Map<Id, Permissions | undefined>();
  for (const id of pages) earlier.set(id, await permissionsBefore(decision, id, firstPosition));
  const asBefore = (item: Item): Item => ({ ...item, permissions: earlier.get(item.id) ?? item.permissions });
  const parents = (item: Item) => {
    const parent = parentOf(decision.site, item);
    return parent && asBefore(parent);
  };
  return (item) => earlier.size > 0 && opensToPublic(decision, { item: asBefore(item), parents }, { item });
}
