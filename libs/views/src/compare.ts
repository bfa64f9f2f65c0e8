import Database from 'better-sqlite3';

/** How a views file differs from one that is known to be right: a sentence for each fault, and none if it is sound. */
export function compareViews(file: string, reference: string): string[] {
  const db = new Database(file, { readonly: true, fileMustExist: true });
  try {
    const faults = db.prepare<[], string>('PRAGMA integrity_check(3)').pluck().all();
    if (faults[0] !== 'ok') return faults.map((fault) => `the file is damaged (${fault.replaceAll('\n', ' ')})`);

    db.prepare('ATTACH ? AS reference').run(reference);
    const tables = db.prepare<[], string>("SELECT name FROM reference.sqlite_schema WHERE type = 'table'").pluck();
    const onlyIn = (one: string, other: string) =>
      db.prepare<[], number>(`SELECT count(*) FROM (SELECT * FROM ${one} EXCEPT SELECT * FROM ${other})`).pluck().get();
    return tables.all().flatMap((table) => {
      const missing = onlyIn(`reference.${table}`, `main.${table}`) ?? 0;
      const extra = onlyIn(`main.${table}`, `reference.${table}`) ?? 0;
      return missing + extra > 0 ? `the table ${table} differs (rows missing: ${missing}, unexpected: ${extra})` : [];
    });
  } finally {
    db.close();
  }
}
