import {
  FromDigits,
  IsCommaList,
  IsId,
  IsLanguage,
  IsMoment,
  IsName,
  IsOneOf,
  IsSwitch,
  IsText,
  IsVersion,
  IsWhole,
  Optional,
} from './validation/decorators.js';
import { LIMITS, type Id, type ItemKind, type Language, type Time } from './values.js';

export class SiteQuery {
  /** Waits until this node has seen the site's log up to here. */
  @Optional() @FromDigits() @IsWhole(0) minPosition?: number;
}

export class PagedQuery extends SiteQuery {
  /** 100 by default; at most 1,000. */
  @Optional() @FromDigits() @IsWhole(1, LIMITS.pageSize) limit?: number;
  /** The `next` of the page before. */
  @Optional() @IsText(8192) cursor?: string;
}

/** Live, unless one of `workspace`, `drafts` and `at` is given. */
export class ViewQuery extends PagedQuery {
  @Optional() @IsLanguage() language?: Language;
  /** Whether to fall back along the site's languages; true by default. */
  @Optional() @IsSwitch() fallback?: boolean;
  /** Previews this workspace. */
  @Optional() @IsId() workspace?: Id;
  /** Shows every item at its current version. */
  @Optional() @IsSwitch() drafts?: boolean;
  /** A time, past or future, or a position. */
  @Optional() @IsMoment() at?: Time | number;
}

/** One item as a view shows it. */
export class GetItem extends ViewQuery {
  @IsId() id!: Id;
}

/** The items that a view shows: with `parent` in sibling order, and otherwise by id. */
export class ListItems extends ViewQuery {
  @Optional() @IsId() parent?: Id;
  @Optional() @IsId() type?: Id;
  @Optional() @IsOneOf(['page', 'record']) kind?: ItemKind;
  /** A unique field to look `value` up in. */
  @Optional() @IsId() field?: Id;
  @Optional() @IsText(LIMITS.versionBytes) value?: string;
}

/** A view's tree, down to the pages that it does not show. */
export class GetTree extends ViewQuery {
  /** The page to start from; by default the whole site. */
  @Optional() @IsId() root?: Id;
  /** How many levels below the root, or below the top of the site. */
  @Optional() @FromDigits() @IsWhole(0) depth?: number;
}

/** One level of a view's tree for editors: without content, and with what is unpublished or marked for deletion. */
export class ListOutline extends ViewQuery {
  /** The page whose children to list; by default the top of the site. */
  @Optional() @IsId() parent?: Id;
  /** Instead of a level, lists the pages above this item from the top down, and then the item. */
  @Optional() @IsId() pathTo?: Id;
}

export class ItemQuery extends PagedQuery {
  @IsId() id!: Id;
}

/** An item's version tree, newest first. */
export class ListVersions extends ItemQuery {
  /** By default, all languages. */
  @Optional() @IsLanguage() language?: Language;
}

/** One version, with its content. */
export class GetVersion extends SiteQuery {
  @IsId() id!: Id;
  @FromDigits() @IsVersion('current', 'published') version!: number | 'current' | 'published';
  @Optional() @IsLanguage() language?: Language;
  @Optional() @IsId() workspace?: Id;
}

/** The fields that differ between two versions, text word by word. */
export class DiffVersions extends SiteQuery {
  @IsId() id!: Id;
  @FromDigits() @IsVersion() from!: number;
  @FromDigits() @IsVersion() to!: number;
}

/** An item's events, oldest first. */
export class GetHistory extends ItemQuery {}

/** Whether someone holds a permission on an item, and why. An administrator may ask about others. */
export class CheckAccess extends SiteQuery {
  @IsId() id!: Id;
  @IsName() permission!: string;
  @Optional() @FromDigits() @IsVersion() version?: number;
  @Optional() @IsName() user?: string;
  @Optional() @IsCommaList() groups?: string[];
  @Optional() @IsCommaList() roles?: string[];
  @Optional() @IsSwitch() anonymous?: boolean;
}

/** A page's own and inherited grants. */
export class GetPermissions extends SiteQuery {
  @IsId() id!: Id;
}

/** An item's state in each of its workflows. */
export class GetWorkflows extends ItemQuery {}

/** A workspace's pending changes. */
export class ListChanges extends PagedQuery {
  @IsId() workspace!: Id;
}

/** The site's settings and definitions. */
export class GetSite extends SiteQuery {}

/** The workspaces that the caller may work in. */
export class ListWorkspaces extends PagedQuery {}

/** Releases, newest first. */
export class ListReleases extends PagedQuery {
  @Optional() @IsId() workspace?: Id;
}

/** The versions and workspaces that are scheduled, and the versions that await approval. */
export class ListPending extends PagedQuery {}

/** What has been deleted and can be restored. */
export class ListTrash extends PagedQuery {}

/** The site's events, oldest first. Needs `subscribe`. */
export class ReadEvents extends PagedQuery {
  /** The position to start after. */
  @Optional() @FromDigits() @IsWhole(0) after?: number;
  @Optional() @IsCommaList() types?: string[];
  /** Reads from the end of the log back to `after`. */
  @Optional() @IsSwitch() newestFirst?: boolean;
}
