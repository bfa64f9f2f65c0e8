import { EyeOff, FilePen } from 'lucide-react';
import { Link } from 'wouter';
import type { FieldDefinition, Id, OutlineEntry } from '#client';
import { orNothing, useRead } from '../api/queries.js';
import { useSite } from '../api/site.js';
import { ItemLink } from '../content/item-link.js';
import { itemHref, useView, workView } from '../content/view.js';
import { textOf, valueOf } from '../ui/field-diffs.js';
import { Empty, Loaded } from '../ui/states.js';
import { StatusTag } from '../ui/tags.js';
import { When } from '../ui/when.js';
import { languageName, spelledOut } from '../ui/wording.js';
import { useCurrentVersion } from './current-version.js';

function Value({ field, value }: { field: FieldDefinition; value: unknown }) {
  const { view } = useView();
  if (value === undefined) return <span className="muted">Empty</span>;
  if (field.type === 'boolean') return value ? 'Yes' : 'No';
  if (field.type === 'datetime') return <When time={textOf(value)} />;
  if (field.type === 'reference') return <ItemLink id={textOf(value)} view={view} />;
  return field.type === 'json' ? <code>{JSON.stringify(value, null, 2)}</code> : textOf(value);
}

function Shown({ entry: { id, type } }: { entry: OutlineEntry }) {
  const { view } = useView();
  const fields = useSite().settings.types.find((one) => one.type === type)?.fields ?? {};
  return (
    <Loaded query={useRead(['item', id, view], (client) => orNothing(client.ask('GetItem', { id, ...view })))}>
      {(item) =>
        item && (
          <section className="card" aria-label="Content in this view">
            <div className="card-head line">
              <StatusTag status={item.status} />
              <span className="muted">
                Version {item.version} · {languageName(item.language)}
                {item.language !== view.language && `, as there is none in ${languageName(view.language)}`}
              </span>
            </div>
            <dl className="fields">
              {Object.entries(fields).map(([name, field]) => (
                <div key={name}>
                  <dt>{spelledOut(name)}</dt>
                  <dd lang={item.language}>
                    <Value field={field} value={valueOf(item.fields, name)} />
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        )
      }
    </Loaded>
  );
}

/** Without it, a save in the live view looks lost. */
function DraftHint({ id }: { id: Id }) {
  const { language } = useView().view;
  const { data: current } = useCurrentVersion(id, { language });
  if (!current || current.status === 'Published' || current.status === 'PreviouslyPublished') return null;
  return (
    <div className="callout amber">
      <FilePen />
      <p>
        Version {current.version} is saved, but is not live.{' '}
        <Link href={itemHref(id, workView(language, null))}>See the draft</Link>
      </p>
    </div>
  );
}

/** The item exactly as the API gives it in this view. */
export function PreviewTab({ entry }: { entry: OutlineEntry }) {
  const { mode } = useView();
  return (
    <>
      {mode === 'live' && <DraftHint id={entry.id} />}
      {entry.shown ? <Shown entry={entry} /> : <NotShown entry={entry} />}
    </>
  );
}

function NotShown({ entry }: { entry: OutlineEntry }) {
  return (
    <Empty icon={EyeOff} title="This view does not show it">
      {entry.change === 'deleted'
        ? 'Publishing the workspace deletes it.'
        : 'It is unpublished here, outside its dates, or missing in this language.'}
    </Empty>
  );
}
