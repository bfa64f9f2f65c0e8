import type { Page } from '#contracts';

/** Asks for each page only when the one before has been used up. */
export async function* entriesOf<T>(
  pageAt: (cursor?: string) => Promise<Page<T>>,
  start?: string,
): AsyncGenerator<T, void> {
  for (let cursor: string | null | undefined = start; cursor !== null;) {
    const page: Page<T> = await pageAt(cursor);
    yield* page.items;
    cursor = page.next;
  }
}
