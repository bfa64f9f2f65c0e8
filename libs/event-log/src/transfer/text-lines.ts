import { readSync } from 'node:fs';

const CHUNK_BYTES = 1 << 16;

/** PowerShell writes redirected output as UTF-16, with a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return 'utf-8';
}

/**
 * The lines of an open file, from its start, without byte-order mark or line ends. Reading is synchronous so that the
 * embedded log can take a whole import in one transaction.
 */
export function* readLines(descriptor: number): Iterable<string> {
  const chunk = Buffer.alloc(CHUNK_BYTES);
  let offset = 0;
  let length = readSync(descriptor, chunk, 0, CHUNK_BYTES, offset);
  const decoder = new TextDecoder(encodingOf(chunk));
  let unfinished = '';
  let afterReturn = false;
  while (length > 0) {
    const text = decoder.decode(chunk.subarray(0, length), { stream: true });
    // A chunk may end between the two characters of a CRLF.
    const [first = '', ...rest] = (afterReturn ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/);
    afterReturn = text.endsWith('\r');
    unfinished += first;
    for (const next of rest) {
      yield unfinished;
      unfinished = next;
    }
    offset += length;
    length = readSync(descriptor, chunk, 0, CHUNK_BYTES, offset);
  }
  unfinished += decoder.decode();
  if (unfinished) yield unfinished;
}
