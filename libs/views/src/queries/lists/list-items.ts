import { LIMITS, type ItemAnswer, type ItemAnswerPage, type ListItems } from '#contracts';
import { lacking } from '#domain';
import type { Steps } from '../../steps.js';
import { Lens } from '../lens.js';
import { DEFAULT_LIMIT, weightOf } from '../paging.js';
import type { Reading } from '../reading.js';
import { Shaper } from '../shaper.js';
import { emptyForStrangers, nothingIncluded } from '../strangers.js';
import { Criteria } from './criteria.js';
import { findMatches } from './find-matches.js';
import { Judge } from './judge.js';
import { Order } from './order.js';
import { cursorAt, rankIn } from './rank-cursor.js';

function* pageOfItems(reading: Reading, query: ListItems): Steps<ItemAnswerPage> {
  const { limit = DEFAULT_LIMIT } = query;
  const lens = new Lens(reading, query);
  const [criteria, shaper] = [new Criteria(lens, query), new Shaper(lens, query)];
  const order = new Order(criteria);
  // One match more than the page holds tells whether there is a next page.
  const { matches, total, stoppedAt } = yield* findMatches(
    new Judge(criteria, order, rankIn(criteria, order)),
    limit + 1,
  );

  const items: ItemAnswer[] = [];
  let weight = 0;
  for (const { item, shown } of matches) {
    if (items.length === limit || weight > LIMITS.requestBytes) break;
    const answer = shaper.answer(shown ?? lens.show(item) ?? lacking(`the content of ${item.id}`));
    items.push(answer);
    weight += weightOf(answer.fields);
    yield;
  }
  const end = items.length < matches.length ? matches[items.length - 1]?.rank : stoppedAt;
  const page: ItemAnswerPage = { items, next: end ? cursorAt(end) : null };
  if (query.count) page.total = total;
  return yield* shaper.withIncluded(page);
}

export const listItems = (reading: Reading, query: ListItems): Steps<ItemAnswerPage> =>
  emptyForStrangers(reading, pageOfItems(reading, query), () => ({
    items: [],
    next: null,
    ...(query.count && { total: 0 }),
    ...nothingIncluded(query),
  }));
