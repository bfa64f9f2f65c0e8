import fc from 'fast-check';
import { commitIn, jsonOfCommit } from './commit-json.js';

const withJson = (event) => Object.defineProperty({ ...event }, 'dataJson', { value: JSON.stringify(event.data) });

const events = [
  { id: 'e1', type: 'SiteCreated', data: {} },
  { id: 'e2', type: 'Saved', subject: 'a "quoted" id', data: { text: 'line\nbreak \ud800', gone: undefined } },
];
const header = { id: 'c1', time: '2030-01-01T00:00:00.000Z', actor: 'a"nn', format: 1, position: 2 };

test.each([
  ['events', { ...header, events }],
  ['events whose JSON is known', { ...header, events: events.map(withJson) }],
  ['only a receipt', { ...header, receipt: { key: 'k', fingerprint: 'f', result: { id: 'a' } }, events: [] }],
])('a commit with %s has the JSON that JSON.stringify gives', (_, commit) => {
  expect(jsonOfCommit(commit)).toBe(JSON.stringify(commit));
});

const dataJsonOf = (commit) => commitIn(JSON.stringify(commit)).events.map(({ dataJson }) => dataJson);

test('an event that is read knows the JSON of its data, and a changed copy of it does not', () => {
  expect(dataJsonOf({ ...header, events })).toEqual(events.map(({ data }) => JSON.stringify(data)));
  const [event] = commitIn(JSON.stringify({ ...header, events })).events;
  expect({ ...event, data: { erased: true } }.dataJson).toBeUndefined();
});

test.each([
  ['a field named data', { ...header, events: [{ ...events[0], data: { title: '', data: 1 } }] }],
  ['a receipt after the events', { ...header, events: [events[0]], receipt: { result: [{}] } }],
  ['a key after the data', { ...header, events: [{ ...events[0], more: {} }] }],
])('with %s, no event is given JSON that may be wrong', (_, commit) => {
  expect(dataJsonOf(commit)).toEqual([undefined]);
});

test.each([
  ['a line break between two events', (json) => json.replace('},{"id":"e2"', '},\n{"id":"e2"')],
  ['a space between two events', (json) => json.replace('},{"id":"e2"', '}, {"id":"e2"')],
  ['a line break at its end', (json) => `${json}\n`],
  ['indentation', (json) => JSON.stringify(JSON.parse(json), null, 2)],
])('JSON with %s is written again as the same commit', (_, respace) => {
  for (const data of [{}, { list: [{ id: 'a' }, { id: 'b' }] }]) {
    const json = JSON.stringify({ ...header, events: [{ ...events[0], data }, events[1]] });
    expect(jsonOfCommit(commitIn(respace(json)))).toBe(json);
  }
});

test('whatever texts and keys a commit holds, it reads back the same, and so does the JSON of its events', () => {
  const text = fc.string({ unit: fc.constantFrom('},{"id":', ',"data":', '"', '\\', '}', ']}', '},{', 'x') });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('id', 'type', 'data', 'a', 'b', 'c'), tie('value'), { maxKeys: 2 }),
    ),
  }));
  const event = fc.record({ id: text, type: text, subject: fc.option(text, { nil: undefined }), data: value });
  fc.assert(
    fc.property(fc.array(event, { maxLength: 4 }), (generated) => {
      const json = JSON.stringify({ ...header, events: generated });
      expect(JSON.stringify(commitIn(json))).toBe(json);
      expect(jsonOfCommit(commitIn(json))).toBe(json);
    }),
    { seed: 19, numRuns: 1000 },
  );
});
