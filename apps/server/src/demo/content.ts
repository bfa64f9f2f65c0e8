import type { CommandBody, CommandName } from '#contracts';

export type DemoStep = { [N in CommandName]: { name: N; data: CommandBody<N> } }[CommandName];

const publish = (data: CommandBody<'SaveContent'>): DemoStep => ({
  name: 'SaveContent',
  data: { ...data, action: 'Publish' },
});

/** A small bookshop in English and German. */
export const DEMO: DemoStep[] = [
  { name: 'CreateSite', data: { languages: [{ code: 'en' }, { code: 'de', fallback: 'en' }], public: true } },
  {
    name: 'DefineType',
    data: {
      type: 'page',
      kind: 'page',
      fields: {
        title: { type: 'string', required: true },
        slug: { type: 'string', unique: 'siblings', publishUnique: true },
        body: { type: 'string' },
      },
    },
  },
  { name: 'DefineWorkspace', data: { workspace: 'spring', title: 'Spring campaign', members: ['role:Editor'] } },
  publish({
    id: 'home',
    type: 'page',
    fields: { title: 'The Galley Bookshop', slug: 'home', body: 'New and old books, six days a week.' },
  }),
  publish({
    id: 'home',
    language: 'de',
    fields: { title: 'Buchhandlung Galley', slug: 'start', body: 'Neue und alte Bücher, an sechs Tagen der Woche.' },
  }),
  publish({
    id: 'about',
    type: 'page',
    parent: 'home',
    fields: { title: 'About us', slug: 'about', body: 'A shop by the harbour.' },
  }),
];
