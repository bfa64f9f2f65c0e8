import { Button, Radio } from '@mantine/core';
import { useId, useState } from 'react';
import type { Id } from '#client';
import { useCommand } from '../api/command.js';
import { textOf, valueOf, Words, wordsBetween } from '../ui/field-diffs.js';
import { submitting } from '../ui/forms.js';
import { inPhrases } from '../ui/phrases.js';
import { Problem } from '../ui/states.js';
import { spelledOut } from '../ui/wording.js';
import type { Change } from './read-changes.js';

const SIDES = [
  { side: 'live', label: 'Keep live’s', hidden: 'added' },
  { side: 'workspace', label: 'Keep the workspace’s', hidden: 'removed' },
] as const;

type Side = (typeof SIDES)[number]['side'];

interface Props {
  workspace: Id;
  change: Change;
  fields: string[];
}

export function ConflictForm({ workspace, change: { id, language, live, stored }, fields }: Props) {
  const group = useId();
  const command = useCommand();
  const valuesOf = (name: string) => ({
    live: valueOf(live, name),
    workspace: valueOf(stored.fields, name),
  });
  // A choice is about two values, so it lapses when either changes.
  const keyOf = (name: string) => JSON.stringify([name, valuesOf(name)]);
  const [choices, setChoices] = useState<ReadonlyMap<string, Side>>(new Map());
  const take = Object.fromEntries(
    fields.flatMap((name) => {
      const side = choices.get(keyOf(name));
      return side ? [[name, side] as const] : [];
    }),
  );
  const resolve = () =>
    command.run({
      send: (client) => client.send('ResolveConflict', { workspace, id, language, take }),
      done: 'Resolved',
    });

  return (
    <form className="form conflict" onSubmit={submitting(resolve)}>
      {fields.map((name) => {
        const values = valuesOf(name);
        const words = inPhrases(wordsBetween(values.live, values.workspace));
        return (
          <fieldset key={name}>
            <legend>
              <strong>{spelledOut(name)}</strong> was changed in live too.
            </legend>
            <div className="sides">
              {SIDES.map(({ side, label, hidden }) => (
                <label key={side}>
                  <span className="line">
                    <Radio
                      name={group + name}
                      aria-label={label}
                      checked={choices.get(keyOf(name)) === side}
                      onChange={() => setChoices(new Map(choices).set(keyOf(name), side))}
                    />
                    {label}
                  </span>
                  <span className="value">
                    {textOf(values[side]) ? (
                      <Words words={words.filter(({ op }) => op !== hidden)} />
                    ) : (
                      <span className="muted">Empty</span>
                    )}
                  </span>
                </label>
              ))}
            </div>
          </fieldset>
        );
      })}
      <Problem error={command.error} />
      <div className="actions">
        <Button type="submit" disabled={!Object.keys(take).length} loading={command.pending}>
          Resolve
        </Button>
      </div>
    </form>
  );
}
