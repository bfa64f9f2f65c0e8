import type { Id } from '#contracts';
import type { Caller, Step } from './caller.js';
import { progress } from './report.js';
import type { ServerProcess } from './server-process.js';

/** Each folder has this many pages, and up to ten folders, below it. */
export const PAGES_A_FOLDER = 99;
export const OPEN_CHANGES = 300;

const TEXT = 'A paragraph of the length that pages tend to have, said over and over. '.repeat(14);

export const folderId = (folder: number): Id => `folder-${folder}`;
export const pageId = (page: number): Id => `page-${page}`;
export const bodyOf = (edit: number): string => `${edit} ${TEXT}`;

export function* definitions(): Iterable<Step> {
  yield { name: 'CreateSite', data: { languages: [{ code: 'en' }, { code: 'de', fallback: 'en' }], public: true } };
  const states = {
    visibility: {
      open: { permissions: { view: { roles: ['Reader'], acquire: true } } },
      shut: { permissions: { view: { roles: ['Manager'] } } },
    },
    secrecy: { open: {}, shut: { permissions: { view: { roles: ['Anonymous', 'Authenticated', 'Reader'] } } } },
  };
  for (const [workflow, kind] of [
    ['visibility', 'ordinary'],
    ['secrecy', 'subtractive'],
  ] as const) {
    const transitions = { shut: { from: ['open'], to: 'shut' } };
    yield {
      name: 'DefineWorkflow',
      data: { workflow, kind, initial: 'open', permissions: ['view'], states: states[workflow], transitions },
    };
  }
  const fields = {
    title: { type: 'string', required: true },
    slug: { type: 'string', unique: 'site' },
    body: { type: 'string' },
  } as const;
  yield { name: 'DefineType', data: { type: 'page', kind: 'page', fields, workflows: ['visibility', 'secrecy'] } };
  for (const workspace of ['open-0', 'open-1', 'open-2', 'drafts', 'release']) {
    yield { name: 'DefineWorkspace', data: { workspace, members: ['group:editors'] } };
  }
}

export const publishNew = (id: Id, parent: Id | null): Step => ({
  name: 'SaveContent',
  data: { id, type: 'page', parent, fields: { title: id, slug: id, body: bodyOf(0) }, action: 'Publish' },
});

/** A tree of folders with grants, a fifth of it translated, and three workspaces with changes pending. */
function* content(items: number): Iterable<Step> {
  for (let folder = 0; folder < items / (PAGES_A_FOLDER + 1); folder++) {
    const id = folderId(folder);
    yield publishNew(id, folder ? folderId(Math.floor((folder - 1) / 10)) : null);
    const grants = [
      { to: folder ? `group:team-${folder}` : 'group:editors', permissions: ['create', 'edit', 'publish'] },
    ];
    yield { name: 'SetPermissions', data: { id, grants } };
    for (let page = folder * PAGES_A_FOLDER; page < (folder + 1) * PAGES_A_FOLDER; page++) {
      yield publishNew(pageId(page), id);
      if (page % 5 === 0)
        yield {
          name: 'SaveContent',
          data: { id: pageId(page), language: 'de', fields: { title: `Seite ${page}` }, action: 'Publish' },
        };
    }
  }
  for (let page = 0; page < OPEN_CHANGES; page++) {
    yield {
      name: 'SaveContent',
      data: { id: pageId(page), workspace: `open-${page % 3}`, fields: { title: 'pending' } },
    };
  }
}

export interface GeneratedSite {
  server: ServerProcess;
  items: number;
  folders: number;
  pages: number;
  root: Caller;
  /** Gets everything through a grant on the top page, so that each check walks the tree. */
  editor: Caller;
}

export async function generateSite(server: ServerProcess, items: number): Promise<GeneratedSite> {
  const root = await server.root('generated');
  await root.sendAll(definitions());
  await root.sendAll(content(items), (done) => progress(`Generating ${items} items: ${done} commands`));
  const folders = items / (PAGES_A_FOLDER + 1);
  return {
    server,
    items,
    folders,
    pages: folders * PAGES_A_FOLDER,
    root,
    editor: await server.as('generated', 'editor', { groups: ['editors'] }),
  };
}
