import { CircleAlert } from 'lucide-react';
import { isGalleyError } from '#client';
import { Problem } from '../ui/states.js';
import { spelledOut } from '../ui/wording.js';

/** The API's words for this one speak of statuses. */
const reworded = (detail: string) => (detail.startsWith('is required') ? 'must be filled in' : detail);

function faultsOf(error: Error | null) {
  if (isGalleyError(error, 'UniqueViolation'))
    return [{ name: error.facts.field, words: 'is already used by another published item' }];
  const errors = isGalleyError(error, 'ValidationFailed') ? (error.facts.errors ?? []) : [];
  return errors.map(({ path, detail }) => ({ name: /^fields\.(.+)/.exec(path)?.[1], words: reworded(detail) }));
}

/** What a refusal says of one field, if anything. */
export function faultOf(error: Error | null, field: string): string | undefined {
  const fault = faultsOf(error).find(({ name }) => name === field);
  return fault && `${spelledOut(field)} ${fault.words}.`;
}

/** Points to the marked fields if they are all that is wrong, and otherwise shows the refusal whole. */
export function FormProblem({ error, fields }: { error: Error | null; fields: string[] }) {
  const faults = faultsOf(error);
  const marked = fields.filter((field) => faults.some(({ name }) => name === field));
  if (!marked.length || marked.length < faults.length) return <Problem error={error} />;
  return (
    <div className="callout red" role="alert">
      <CircleAlert />
      <div>
        <strong>Nothing was saved</strong>
        <p>Correct what is marked: {marked.map(spelledOut).join(', ')}.</p>
      </div>
    </div>
  );
}
