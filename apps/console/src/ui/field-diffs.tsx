import { diffWordsWithSpace } from 'diff';
import type { FieldDiff, Fields, WordChange } from '#client';
import { inPhrases } from './phrases.js';
import { spelledOut } from './wording.js';

/** Past this many edits, comparing words would hold up the page, and the two texts are shown whole. */
const MOST_EDITS = 2000;

export const valueOf = (fields: Fields | undefined, name: string): unknown =>
  fields && Object.hasOwn(fields, name) ? fields[name] : undefined;

export function textOf(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function wordsBetween(from: unknown, to: unknown): WordChange[] {
  const parts =
    typeof from === 'string' &&
    typeof to === 'string' &&
    diffWordsWithSpace(from, to, { maxEditLength: MOST_EDITS, timeout: 200 });
  if (!parts)
    return [
      { op: 'removed', text: textOf(from) },
      { op: 'added', text: textOf(to) },
    ];
  return parts.map(({ added, removed, value }) => ({
    op: added ? 'added' : removed ? 'removed' : 'same',
    text: value,
  }));
}

/** For contents that are no two stored versions, such as live and a merged preview. */
export function diffOf(from: Fields = {}, to: Fields = {}): Record<string, FieldDiff> {
  const names = [...new Set([...Object.keys(to), ...Object.keys(from)])];
  const pairs = names.map((name) => [name, { from: valueOf(from, name), to: valueOf(to, name) }] as const);
  return Object.fromEntries(pairs.filter(([, pair]) => textOf(pair.from) !== textOf(pair.to)));
}

export const Words = ({ words }: { words: WordChange[] }) =>
  words.map(({ op, text }, index) => {
    if (op === 'same' || !text) return text;
    return op === 'added' ? <ins key={index}>{text}</ins> : <del key={index}>{text}</del>;
  });

export function FieldDiffs({ fields }: { fields: Record<string, FieldDiff> }) {
  return (
    <dl className="fields">
      {Object.entries(fields).map(([name, { from, to, words }]) => (
        <div key={name}>
          <dt>{spelledOut(name)}</dt>
          <dd>
            <Words words={inPhrases(words ?? wordsBetween(from, to))} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
