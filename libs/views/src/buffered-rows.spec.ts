import { BufferedRows } from './buffered-rows.js';
import { Memo } from './memo.js';

function table() {
  const calls = [];
  const rows = new BufferedRows({
    read: (id, part) => (calls.push(`read ${id} ${part}`), id === 'missing' ? undefined : 'stored'),
    put: (row, before) => calls.push(`put ${row} over ${before}`),
    remove: (row) => calls.push(`remove ${row}`),
  });
  return { rows, calls };
}

test('a row is read once, even one that is missing, and each part of a key counts', () => {
  const { rows, calls } = table();
  for (let round = 0; round < 2; round++)
    expect([rows.get('a', 1), rows.get('a', 2), rows.get('missing', 1)]).toEqual(['stored', 'stored', undefined]);
  expect(calls).toEqual(['read a 1', 'read a 2', 'read missing 1']);
});

test('only the last change of a row is written', () => {
  const { rows, calls } = table();
  rows.get('a', 1);
  rows.put('a', 1, 'first');
  rows.put('a', 1, 'second');
  rows.put('b', 1, 'short-lived');
  rows.remove('b', 1, 'short-lived');
  expect([rows.get('a', 1), rows.get('b', 1)]).toEqual(['second', undefined]);
  rows.flush();
  rows.put('a', 1, 'third');
  rows.flush();
  expect(calls).toEqual(['read a 1', 'put second over stored', 'remove short-lived', 'put third over second']);
});

test('a change that waits outlasts the clearing of all caches, but not a rollback', () => {
  const { rows, calls } = table();
  rows.get('read', 1);
  rows.put('changed', 1, 'new');
  const crowd = new Memo();
  for (let key = 0; key < 20_000; key++) crowd.set(key, key);
  expect(crowd.size).toBeLessThan(20_000);
  expect([rows.get('changed', 1), rows.get('read', 1)]).toEqual(['new', 'stored']);
  rows.forget();
  rows.flush();
  expect(rows.get('changed', 1)).toBe('stored');
  expect(calls).toEqual(['read read 1', 'read read 1', 'read changed 1']);
});
