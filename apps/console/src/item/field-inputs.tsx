import { NativeSelect, Textarea, TextInput } from '@mantine/core';
import type { FieldDefinition, Fields } from '#client';
import { valueOf } from '../ui/field-diffs.js';
import { TimeInput } from '../ui/time-input.js';
import { spelledOut } from '../ui/wording.js';
import { faultOf } from './field-faults.js';
import { inputOf, type Edits } from './field-values.js';

const YES_OR_NO = [
  { value: '', label: 'Not set' },
  { value: 'true', label: 'Yes' },
  { value: 'false', label: 'No' },
];

function hintOf({ type, shared, unique, publishUnique }: FieldDefinition): string | undefined {
  const hints = [
    type === 'reference' && 'An item’s id.',
    type === 'json' && 'JSON.',
    shared && 'Shared by all languages.',
    unique && `Unique ${unique === 'site' ? 'in the site' : 'among siblings'}.`,
    unique && !publishUnique && 'Publishing keeps its live value.',
  ];
  return hints.filter(Boolean).join(' ') || undefined;
}

interface InputProps {
  name: string;
  field: FieldDefinition;
  value: string;
  fault: string | undefined;
  onChange: (text: string) => void;
}

function FieldInput({ name, field, value, fault, onChange }: InputProps) {
  const common = {
    label: spelledOut(name),
    description: hintOf(field),
    withAsterisk: field.required,
    error: fault,
    size: 'sm',
    value,
  };
  if (field.type === 'datetime')
    return <TimeInput {...common} className="short" onChange={(time) => onChange(time ?? '')} />;
  const input = { ...common, onChange: ({ target }: { target: { value: string } }) => onChange(target.value) };
  if (field.type === 'boolean') return <NativeSelect {...input} className="short" data={YES_OR_NO} />;
  if (field.type === 'number') return <TextInput {...input} className="short" inputMode="decimal" />;
  if (field.type === 'reference') return <TextInput {...input} className="short" />;
  // Any text may hold line breaks, which an input would drop.
  return <Textarea {...input} className={field.type === 'json' ? 'growing json' : 'growing'} rows={1} />;
}

interface Props {
  fields: [string, FieldDefinition][];
  stored: Fields;
  edits: Edits;
  /** The last refusal. The fields that it names are marked. */
  error: Error | null;
  onChange: (edits: Edits) => void;
}

export function FieldInputs({ fields, stored, edits, error, onChange }: Props) {
  return fields.map(([name, field]) => {
    const before = inputOf(field, valueOf(stored, name));
    function change(text: string) {
      const next = new Map(edits).set(name, text);
      if (text === before) next.delete(name);
      onChange(next);
    }
    return (
      <FieldInput
        key={name}
        name={name}
        field={field}
        value={edits.get(name) ?? before}
        fault={faultOf(error, name)}
        onChange={change}
      />
    );
  });
}
