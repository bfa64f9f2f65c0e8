import type { Grant, Id, PermissionCopy } from '#client';
import { Tag } from '../ui/tags.js';
import { spelledOut } from '../ui/wording.js';

type AnyGrant = Grant & { from?: Id };

/** A copy rewrites the scopes of what it inherits, so those are left out of the comparison. */
const keyOf = ({ to, permissions = [], roles = [], scope = 'pageAndDescendants', from }: AnyGrant) =>
  JSON.stringify([to, permissions.toSorted(), roles.toSorted(), from ?? scope]);

interface Props {
  title: string;
  grants: AnyGrant[];
  /** The other side's grants, and the tag for one that it lacks. */
  others?: { grants: AnyGrant[]; lacking: string };
}

export function GrantList({ title, grants, others }: Props) {
  const common = new Set(others?.grants.map(keyOf));
  return (
    <div className="grants">
      <h3>{title}</h3>
      {!grants.length && <p className="muted">None</p>}
      <ul>
        {grants.map((grant, index) => (
          <li key={index}>
            <code>{grant.to}</code>
            <div>
              {[...(grant.permissions ?? []), ...(grant.roles ?? []).map((role) => `role ${role}`)].join(', ')}{' '}
              {others && !common.has(keyOf(grant)) && <Tag look={[others.lacking, 'amber']} />}
              {(grant.scope ?? grant.from) && (
                <p className="muted">
                  {[grant.scope && spelledOut(grant.scope), grant.from && `from ${grant.from}`]
                    .filter(Boolean)
                    .join(', ')}
                </p>
              )}
            </div>
          </li>
        ))}
      </ul>
    </div>
  );
}

interface SettingsProps {
  of: PermissionCopy;
  beside: PermissionCopy | null | undefined;
  /** The tag for a grant that `beside` lacks. */
  lacking: string;
}

/** A page's settings, or a version's copy of them. */
export function Settings({ of, beside, lacking }: SettingsProps) {
  const others = (list: 'grants' | 'inherited') => (beside ? { grants: beside[list], lacking } : undefined);
  return (
    <>
      <p className="padded muted">
        Owner <code>{of.owner ?? 'nobody'}</code> ·{' '}
        {of.group ? (
          <>
            group <code>{of.group}</code>
          </>
        ) : (
          'no group'
        )}{' '}
        · {of.inherit ? 'inherits from above' : <strong>inherits nothing</strong>}
      </p>
      <GrantList title="Own grants" grants={of.grants} others={others('grants')} />
      <GrantList title="Inherited" grants={of.inherited} others={others('inherited')} />
    </>
  );
}
