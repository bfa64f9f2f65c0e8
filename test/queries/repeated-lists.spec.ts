// A list that is asked for again and again is walked in memory. That must never show in its answer.
import { useGalley } from '#test/kit/galley';

const galley = await useGalley();
const FIELDS = { tag: { type: 'string', index: true }, rank: { type: 'number', index: true } };

/** `count` posts have the tag `a`, and as many `b`. Each two of a tag share a rank. */
async function siteWith(count) {
  const site = await galley.newSite();
  await site.send('DefineType', { type: 'post', kind: 'page', fields: FIELDS });
  const posts = Array.from({ length: 2 * count }, (_, index) => ({
    id: `p${String(index).padStart(4, '0')}`,
    fields: { tag: 'ab'[index % 2], rank: index >> 2 },
  }));
  const commands = posts.map((post) => ({ name: 'SaveContent', data: { ...post, type: 'post', action: 'Publish' } }));
  await site.send('Batch', { commands });
  return { site, posts };
}

/** Gives the ids, once five askings have all agreed. */
async function repeated(site, params) {
  const answers = [];
  for (let time = 0; time < 5; time++) answers.push(await site.ask('ListItems', { type: 'post', limit: 5, ...params }));
  expect(answers).toEqual(answers.map(() => answers[0]));
  return answers[0].items.map(({ id }) => id);
}

test.each([60, 600])('with %i posts of a tag, each range and direction has its own answer', async (count) => {
  const { site, posts } = await siteWith(count);
  for (const [tag, below, sign] of [
    ['a', 20, -1],
    ['a', 9, -1],
    ['b', 20, -1],
    ['a', 20, 1],
  ]) {
    const wanted = posts
      .filter(({ fields }) => fields.tag === tag && fields.rank < below)
      .sort((one, other) => sign * (one.fields.rank - other.fields.rank));
    const params = { where: { tag, rank: { lt: below } }, sort: [sign < 0 ? '-rank' : 'rank'] };
    expect(await repeated(site, params)).toEqual(wanted.slice(0, 5).map(({ id }) => id));
    expect((await site.list('ListItems', { type: 'post', limit: 7, ...params })).map(({ id }) => id)).toEqual(
      wanted.map(({ id }) => id),
    );
  }
});

test('a save shows at once, and only in its own view', async () => {
  const { site } = await siteWith(60);
  const first = async (view?) => (await repeated(site, { where: { tag: 'a' }, sort: ['-rank'], ...view }))[0];
  expect([await first(), await first({ drafts: true })]).toEqual(['p0116', 'p0116']);
  await site.save({ id: 'p0001', fields: { tag: 'a', rank: 99 } });
  expect([await first(), await first({ drafts: true })]).toEqual(['p0116', 'p0001']);
  await site.save({ id: 'p0001', action: 'Publish' });
  expect(await first()).toBe('p0001');
});

test.each([
  [{ gte: 3, lte: 4 }, 'rank', 'p0012 p0014 p0016 p0018'],
  [{ gte: 3, lte: 4 }, '-rank', 'p0016 p0018 p0012 p0014'],
  [{ gt: 3, lt: 5 }, 'rank', 'p0016 p0018'],
  [{ gt: 3, lt: 5 }, '-rank', 'p0016 p0018'],
  [{ gt: 29 }, '-rank', ''],
])('the range %j sorted by %s ends where it should', async (rank, sort, ids) => {
  const { site } = await siteWith(60);
  expect((await repeated(site, { where: { tag: 'a', rank }, sort: [sort] })).join(' ')).toBe(ids);
});
