import { NativeSelect, TextInput } from '@mantine/core';
import { useRef, useState } from 'react';
import { useLocation } from 'wouter';
import type { OutlineEntry, SiteClient } from '#client';
import { useSite } from '../api/site.js';
import { itemHref, useView, workView } from '../content/view.js';
import { CommandDialog } from '../ui/command-dialog.js';
import { titleOf } from '../ui/wording.js';
import { FormProblem } from './field-faults.js';
import { FieldInputs } from './field-inputs.js';
import { patchOf, type Edits } from './field-values.js';

export function NewItemDialog({ parent, onClose }: { parent?: OutlineEntry; onClose: () => void }) {
  const types = useSite().settings.types.filter(({ kind }) => parent !== undefined || kind === 'page');
  const { language, workspace } = useView().view;
  const [, navigate] = useLocation();
  const [type, setType] = useState(types.find(({ type }) => type === parent?.type) ?? types[0]);
  const [id, setId] = useState('');
  const [edits, setEdits] = useState<Edits>(new Map());
  const created = useRef<string>(undefined);
  const required = Object.entries(type?.fields ?? {}).filter(
    ([name, field]) => field.required === true || name === 'title',
  );

  async function create(client: SiteClient) {
    const fields = patchOf(type?.fields ?? {}, edits);
    const result = await client.send('SaveContent', {
      id: id.trim() || undefined,
      type: type?.type,
      parent: parent?.id,
      language,
      workspace,
      fields,
    });
    created.current = result.id;
    return result;
  }

  return (
    <CommandDialog
      title={parent ? `New item below “${titleOf(parent)}”` : 'New top-level page'}
      confirm="Create"
      disabled={!type}
      done="Created"
      send={create}
      after={() => navigate(itemHref(created.current, workView(language, workspace), 'edit'))}
      onClose={onClose}
    >
      {(error) => (
        <>
          {type ? (
            <NativeSelect
              label="Type"
              size="sm"
              value={type.type}
              data={types.map(({ type }) => type)}
              onChange={({ target }) => setType(types.find(({ type }) => type === target.value))}
            />
          ) : (
            <p>The site has no type of page yet. An administrator adds one with DefineType.</p>
          )}
          <FieldInputs fields={required} stored={{}} edits={edits} error={error} onChange={setEdits} />
          <TextInput
            label="Id"
            size="sm"
            description="Left empty, Galley picks one."
            value={id}
            onChange={({ target }) => setId(target.value)}
          />
          <FormProblem error={error} fields={required.map(([name]) => name)} />
        </>
      )}
    </CommandDialog>
  );
}
