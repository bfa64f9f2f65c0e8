import { jsonOfCommit } from './commit-json.js';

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
