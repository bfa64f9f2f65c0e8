import { inGerman, page, publish, type DemoStep } from './steps.js';

export const book = (id: string, parent: string, title: string, author: string, price: number) => ({
  id,
  type: 'paperback',
  parent,
  fields: { title, author, price, inStock: true, shelf: parent, tags: ['classic'] },
});

/** A small bookshop in English and German, as it opened. */
export const FIRST_CONTENT: DemoStep[] = [
  page('home', null, 'The Galley Bookshop', 'New and old books, six days a week.'),
  inGerman('home', {
    title: 'Buchhandlung Galley',
    slug: 'start',
    body: 'Neue und alte Bücher, an sechs Tagen der Woche.',
  }),
  page('about', 'home', 'About us', 'A shop by the harbour.'),
  page('visit', 'home', 'Find us', 'We are on the quay, next to the ferry. Come by bus or on foot.'),
  inGerman('visit', { title: 'Anfahrt', slug: 'anfahrt', body: 'Wir sind am Kai, gleich neben der Fähre.' }),
  page('catalogue', 'home', 'Catalogue', 'What is on our shelves this month.'),
  inGerman('catalogue', { title: 'Katalog', slug: 'katalog', body: 'Was diesen Monat im Regal steht.' }),
  page('fiction', 'catalogue', 'Fiction', 'Novels and stories, most of them salty.'),
  inGerman('fiction', { title: 'Romane', slug: 'romane', body: 'Romane und Erzählungen, die meisten salzig.' }),
  book('moby-dick', 'fiction', 'Moby-Dick', 'Herman Melville', 14),
  book('treasure-island', 'fiction', 'Treasure Island', 'Robert Louis Stevenson', 9),
  inGerman('treasure-island', { title: 'Die Schatzinsel' }),
  page('travel', 'catalogue', 'Travel', 'Voyages, charts and guides.'),
  page('calendars', 'catalogue', 'Calendars', 'Tide tables and wall calendars for this year.'),
  page('whats-on', 'home', 'What’s on', 'Readings, clubs and signings.'),
  inGerman('whats-on', { title: 'Veranstaltungen', slug: 'veranstaltungen', body: 'Lesungen und Lesekreise.' }),
  page('book-club', 'whats-on', 'Book club', 'We meet on the first Monday of the month.'),
  page('gift-cards', 'whats-on', 'Gift cards', 'Any amount, good for three years.'),
  page('winter-quiz', 'whats-on', 'Winter quiz', 'Six rounds on first lines. Teams of four.'),
  page('delivery', 'home', 'Delivery', 'We post books on Tuesdays and Fridays. Postage is 4 euros.'),
  page('policies', null, 'Policies', 'The small print.'),
  page('returns', 'policies', 'Returns', 'Bring a book back within 14 days, with its receipt, for a refund.'),
  page('cookies', 'policies', 'Cookies', 'The only cookies here come with the coffee.'),
  page('back-office', null, 'Back office', 'Notes for those who work here.'),
  {
    id: 'second-shop',
    type: 'briefing',
    parent: 'back-office',
    fields: { title: 'Plans for a second shop', body: 'The old chandlery is free from June. Nothing is signed yet.' },
  },
].map(publish);
