/** A setting that cannot be used. Its message names the setting and says what to do. */
export class SettingError extends Error {
  override readonly name = 'SettingError';
}

/** A system error's code, such as `EACCES`. */
export const codeOf = (error: unknown): string =>
  error instanceof Error && 'code' in error ? String(error.code) : String(error);
