import { isGalleyError, type OutlineEntry, type SaveContent, type SiteClient, type VersionAnswer } from '#client';
import { useCommand } from '../api/command.js';
import { useWorkspaceTitle } from '../api/queries.js';
import { useSite } from '../api/site.js';
import { useView } from '../content/view.js';
import { StatusTag } from '../ui/tags.js';
import { When } from '../ui/when.js';
import { languageName, titleOf } from '../ui/wording.js';
import { FormProblem } from './field-faults.js';
import { FieldInputs } from './field-inputs.js';
import { patchOf } from './field-values.js';
import { ReviewButtons } from './review-buttons.js';
import { SaveButtons } from './save-buttons.js';
import { SavedFirst } from './saved-first.js';
import { useUnsaved } from './unsaved-edits.js';

export type SaveOptions = Pick<SaveContent, 'action' | 'forceNewVersion' | 'startPublish' | 'stopPublish'>;

function Standing({ version }: { version: VersionAnswer }) {
  const { status, stage, approved, author, savedAt, startPublish, stopPublish } = version;
  return (
    <>
      <StatusTag status={status} stage={stage} approved={approved} />
      <span className="muted">
        Version {version.version} · {author} · <When time={savedAt} />
        {startPublish && (
          <>
            {' '}
            · starts <When time={startPublish} />
          </>
        )}
        {stopPublish && (
          <>
            {' '}
            · ends <When time={stopPublish} />
          </>
        )}
      </span>
    </>
  );
}

export function EditForm({ entry, version }: { entry: OutlineEntry; version: VersionAnswer | null }) {
  const { id, type } = entry;
  const { language, workspace } = useView().view;
  const definition = useSite().settings.types.find((one) => one.type === type);
  const workspaceTitle = useWorkspaceTitle();
  const command = useCommand();
  const [unsaved, setUnsaved] = useUnsaved([id, language, workspace].join('/'));
  const now = { revision: version?.revision ?? 0, fields: version?.fields ?? {} };
  const { edits = new Map<string, string>(), base = now } = unsaved ?? {};
  const overtaken = base.revision !== now.revision && !command.pending;

  async function save(client: SiteClient, options: SaveOptions) {
    const fields = patchOf(definition?.fields ?? {}, edits);
    return client.send('SaveContent', { id, language, workspace, expectedRevision: base.revision, fields, ...options });
  }

  function settle(keep: boolean) {
    setUnsaved(keep ? { edits, base: now } : undefined);
    command.reset();
  }

  return (
    <section className="card" aria-label="Edit">
      <div className="card-head line">
        {version ? (
          <Standing version={version} />
        ) : (
          <span>There is no {languageName(language)} version yet. Saving starts one.</span>
        )}
        {version?.status === 'AwaitingApproval' && !unsaved && (
          <div className="actions">
            <ReviewButtons id={id} title={titleOf(entry)} version={version} />
          </div>
        )}
      </div>
      <fieldset className="form" disabled={command.pending}>
        {overtaken && version && <SavedFirst from={base.fields} version={version} onSettle={settle} />}
        <FieldInputs
          fields={Object.entries(definition?.fields ?? {})}
          stored={now.fields}
          edits={edits}
          error={command.error}
          onChange={(edits) => setUnsaved({ edits, base })}
        />
        {!(overtaken && isGalleyError(command.error, 'RevisionConflict')) && (
          <FormProblem error={command.error} fields={Object.keys(definition?.fields ?? {})} />
        )}
      </fieldset>
      <div className="card-foot line save-bar">
        <span className="muted">
          {unsaved && <strong>Unsaved edits. </strong>}
          {definition?.versioned === false
            ? 'This type has no drafts: saving changes live.'
            : `Saves go to ${workspace ? workspaceTitle(workspace) : 'the live draft'}.`}
        </span>
        <SaveButtons
          version={version}
          versioned={definition?.versioned ?? true}
          inWorkspace={workspace !== undefined}
          edited={unsaved !== undefined}
          blocked={overtaken}
          command={command}
          save={save}
          onSaved={() => setUnsaved(undefined)}
        />
      </div>
    </section>
  );
}
