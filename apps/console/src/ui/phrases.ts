import type { WordChange } from '#client';

/** Joins changes that only spaces keep apart: a replaced phrase reads better than its words struck out in turns. */
export function inPhrases(words: readonly WordChange[]): WordChange[] {
  const phrases: WordChange[] = [];
  let run = { removed: '', added: '' };
  function endRun() {
    for (const op of ['removed', 'added'] as const) if (run[op]) phrases.push({ op, text: run[op] });
    run = { removed: '', added: '' };
  }
  for (const [index, { op, text }] of words.entries()) {
    if (op !== 'same') run[op] += text;
    else if (run.removed && run.added && index < words.length - 1 && /^ +$/.test(text))
      run = { removed: run.removed + text, added: run.added + text };
    else {
      endRun();
      phrases.push({ op, text });
    }
  }
  endRun();
  return phrases;
}
