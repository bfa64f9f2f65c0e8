/** Not by `instanceof`: where the addon is shared between realms, as in Jest, its errors belong to only one of them. */
export const codeOf = (error: unknown): string =>
  String(typeof error === 'object' && error !== null && 'code' in error ? error.code : error);

export const isDamage = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error));

export const isDiskFailure = (error: unknown): boolean => /^SQLITE_(FULL|IOERR)/.test(codeOf(error));
