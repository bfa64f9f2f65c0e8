import Database from 'better-sqlite3';
import fc from 'fast-check';
import { Sql } from './sql.js';
import { WriterSql } from './writer-sql.js';

function connect(Kind) {
  const sql = new Kind(new Database(':memory:'));
  sql.db.exec('CREATE TABLE pages (id INTEGER PRIMARY KEY, text); CREATE TABLE notes (id, text); BEGIN');
  return sql;
}

const stored = (sql) => sql.db.prepare('SELECT count(*) FROM notes').pluck().get();

test('whatever the order of writes and reads, they give what they would if no row waited', () => {
  const statement = fc.constantFrom(
    (sql, id, text) => sql.insert('INSERT INTO notes VALUES (?, ?)', id, text),
    (sql, id, text) => sql.insert('INSERT OR IGNORE INTO pages VALUES (?, ?)', id, text),
    (sql, id, text) => sql.insert('REPLACE INTO pages VALUES (?, ?)', id, text),
    (sql, id, text) =>
      sql.insert('INSERT INTO pages VALUES (?, ?) ON CONFLICT DO UPDATE SET text = text || 1', id, text),
    (sql, id) => sql.run('DELETE FROM pages WHERE id = ?', id).changes,
    (sql, id) => sql.all('SELECT notes.text FROM notes JOIN pages USING (id) WHERE id = ?', id),
  );
  const steps = fc.array(fc.tuple(statement, fc.constantFrom(1, 2, 31, 32, 70)), { maxLength: 12 });
  const outcome = (sql, work) => [
    work.map(([step, times], turn) => Array.from({ length: times }, (_, n) => step(sql, n % 20, `${turn} ${n}`))),
    sql.all('SELECT * FROM pages'),
    sql.all('SELECT * FROM notes'),
  ];
  fc.assert(
    fc.property(steps, (work) => expect(outcome(connect(WriterSql), work)).toEqual(outcome(connect(Sql), work))),
    { seed: 19 },
  );
});

test('rows wait for a flush, and those that are dropped are never written', () => {
  const sql = connect(WriterSql);
  sql.insert('INSERT INTO notes VALUES (?, ?)', 1, 'kept');
  expect(stored(sql)).toBe(0);
  sql.flush();
  sql.insert('INSERT INTO notes VALUES (?, ?)', 2, 'dropped');
  sql.drop();
  expect(sql.all('SELECT text FROM notes')).toEqual(['kept']);
});

test('a large row does not wait', () => {
  const sql = connect(WriterSql);
  sql.insert('INSERT INTO notes VALUES (?, ?)', 1, 'x'.repeat(1 << 20));
  expect(stored(sql)).toBe(1);
});

test.each([2, 32])('if one of %i rows that waited cannot be written, the transaction is undone whole', (rows) => {
  const sql = connect(WriterSql);
  sql.run('INSERT INTO notes VALUES (1, 1)');
  sql.insert('INSERT INTO notes VALUES (?, ?)', 2, 2);
  expect(() => {
    for (let row = 0; row < rows; row++) sql.insert('INSERT INTO pages VALUES (?, ?)', row % (rows - 1), '');
    sql.all('SELECT * FROM pages');
  }).toThrow('UNIQUE');
  expect([sql.db.inTransaction, sql.all('SELECT * FROM notes'), sql.all('SELECT * FROM pages')]).toEqual([
    false,
    [],
    [],
  ]);
});

test('rows that waited are not written once a full disk has ended their transaction', () => {
  const sql = connect(WriterSql);
  sql.db.pragma('max_page_count = 5');
  sql.insert('INSERT INTO notes VALUES (?, ?)', 1, 'never committed');
  expect(() => sql.run('INSERT INTO pages VALUES (1, ?)', 'x'.repeat(100_000))).toThrow('full');
  expect([sql.db.inTransaction, sql.all('SELECT * FROM notes')]).toEqual([false, []]);
});
