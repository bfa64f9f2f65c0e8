import { Button } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import type { Fields, VersionAnswer } from '#client';
import { diffOf, FieldDiffs } from '../ui/field-diffs.js';

interface Props {
  from: Fields;
  version: VersionAnswer;
  onSettle: (keepMine: boolean) => void;
}

export function SavedFirst({ from, version, onSettle }: Props) {
  const theirs = diffOf(from, version.fields);
  const changed = Object.keys(theirs).length > 0;
  return (
    <div className="callout amber" role="alert">
      <TriangleAlert />
      <div>
        <strong>Someone else saved first</strong>
        <p>
          {changed
            ? `While you were editing, ${version.author} made the changes below.`
            : 'The version’s status or dates changed while you were editing.'}{' '}
          Your edits are still in the form, unsaved.
        </p>
        {changed && <FieldDiffs fields={theirs} />}
        <div className="line">
          <Button variant="default" onClick={() => onSettle(true)}>
            Keep my edits
          </Button>
          <Button variant="default" onClick={() => onSettle(false)}>
            Drop my edits
          </Button>
        </div>
      </div>
    </div>
  );
}
