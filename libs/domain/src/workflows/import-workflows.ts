import type { Grant, ImportResult, SiteSettings, WorkflowProfile } from '#contracts';
import { IMPLICIT_ROLES } from '../access/grants.js';
import { requireAdministrator } from '../access/guards.js';
import type { Decision } from '../decision.js';
import { settingsOf } from '../lookups.js';
import { defineWorkflow } from './define-workflow.js';

function bindChains(decision: Decision, { bindings }: WorkflowProfile): void {
  const { types, workflows: known } = decision.site.definitions;
  for (const { type: name, workflows } of bindings) {
    const type = types.get(name);
    const unknown = workflows.find((workflow) => !known.has(workflow));
    if (!type) {
      decision.warn('UnknownType', `The site has no type "${name}", so its binding was left out.`);
    } else if (unknown !== undefined) {
      // Half a chain could open what the whole chain keeps closed.
      decision.warn(
        'UnknownWorkflow',
        `"${name}" keeps its chain: its binding names "${unknown}", which is not defined.`,
      );
    } else {
      const { joinedAt, ...definition } = type;
      decision.emit('TypeDefined', { ...definition, workflows: [...new Set(workflows)] });
    }
  }
}

function withRoleMap(settings: SiteSettings, { roles, rolePermissions }: WorkflowProfile): SiteSettings {
  let { grants, public: isPublic } = settings;
  for (const { permission, roles: holders, acquire } of rolePermissions) {
    if (!acquire) {
      grants = grants.map((grant) => (grant.to.startsWith('role:') ? changed(grant, permission, false) : grant));
      if (permission === 'view') isPublic &&= holders.includes('Anonymous');
    }
    for (const to of holders.map((role) => `role:${role}`)) {
      const held = grants.find((grant) => grant.to === to);
      grants = held
        ? grants.map((grant) => (grant === held ? changed(grant, permission, true) : grant))
        : [...grants, { to, permissions: [permission] }];
    }
  }
  return {
    ...settings,
    public: isPublic,
    roles: [...new Set([...settings.roles, ...roles])].filter((role) => !IMPLICIT_ROLES.includes(role)),
    grants: grants.filter((grant) => [grant.permissions, grant.roles].some((list) => list?.length)),
  };
}

function changed(grant: Grant, permission: string, held: boolean): Grant {
  const others = grant.permissions?.filter((one) => one !== permission) ?? [];
  return { ...grant, permissions: held ? [...others, permission] : others };
}

/** `read` parses the files, which is work done only for an administrator. */
export function importWorkflows(decision: Decision, read: () => WorkflowProfile): ImportResult {
  requireAdministrator(decision);
  const profile = read();
  for (const { code, detail } of profile.warnings) decision.warn(code, detail);
  for (const workflow of profile.workflows) defineWorkflow(decision, workflow);
  bindChains(decision, profile);
  if (profile.roles.length || profile.rolePermissions.length) {
    decision.emit('SiteConfigured', withRoleMap(settingsOf(decision.site), profile));
  }
  return { workflows: profile.workflows.map(({ workflow }) => workflow), defaultChain: profile.defaultChain };
}
