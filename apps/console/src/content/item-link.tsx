import { Link } from 'wouter';
import type { Id } from '#client';
import { titleOf } from '../ui/wording.js';
import { usePath } from './outline.js';
import { itemHref, type View } from './view.js';

/** An item by its title, or by its id until that is known. */
export function ItemLink({ id, view = {}, tab }: { id: Id; view?: Partial<View>; tab?: string }) {
  const entry = usePath(id, view).data?.at(-1);
  return <Link href={itemHref(id, view, tab)}>{entry ? titleOf(entry) : id}</Link>;
}
