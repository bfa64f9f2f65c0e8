import type { Failure } from '#client';

/** The API's own words for these name the commands to send, which here are buttons. */
const REWORDED: Partial<Record<Failure['code'], string>> = {
  Conflict: 'is in conflict with live.',
  ApprovalRequired: 'has not been approved.',
};

export function failureText({ id, language, code, detail }: Failure): string {
  const words = REWORDED[code];
  return words ? `The change of “${id}” (${language}) ${words}` : detail;
}
