import {
  DefineWorkflow,
  GalleyError,
  ID_PATTERN,
  parse,
  type StatePermission,
  type WorkflowState,
  type WorkflowTransition,
} from '#contracts';
import type { XmlElement } from '@rgrove/parse-xml';
import { distinct, permissionFor, workflowFolderOf, workflowIdFor } from './names.js';
import { readTransition } from './transition.js';
import { attribute, below, flag, within, type XmlFile } from './xml-file.js';

export function workflowIdOf(file: XmlFile): string {
  const folder = workflowIdFor(workflowFolderOf(file.path) ?? '');
  // A folder such as "Downloads (2)" was never a workflow's.
  const id = ID_PATTERN.test(folder) ? folder : workflowIdFor(file.nameIn(file.root, 'workflow_id'));
  if (ID_PATTERN.test(id)) return id;
  throw file.refusal(file.root, `"${id}" cannot be a workflow's id: use letters, digits, dots, dashes and underscores`);
}

/** Reads DCWorkflow's `definition.xml`. Names that lead nowhere are left out, with a warning. */
export function readDefinition(file: XmlFile, kind: DefineWorkflow['kind']): DefineWorkflow {
  const { root } = file;
  const states = byId(file, 'state');
  const initial = attribute(root, 'initial_state');
  if (!states.has(initial)) {
    throw file.refusal(root, initial ? `the initial state "${initial}" is not defined` : 'there is no initial_state');
  }
  const managed = new Set(file.namesOf(below(root, 'permission')).map(permissionFor));
  const groups = new Set(file.namesOf(below(root, 'group')));
  const transitions = readTransitions(file, states);
  const maps = permissionMapsByState(root);
  warnOfWhatIsLeftOut(file);

  const readState = (state: XmlElement): WorkflowState => {
    const automatic = exitsOf(state).filter((exit) => transitions.get(exit)?.trigger === 'automatic');
    return {
      permissions: readPermissions(file, maps.get(attribute(state, 'state_id')) ?? [], managed),
      ...(below(state, 'group-map').length > 0 && { groupRoles: readGroupRoles(file, state, groups) }),
      ...(automatic.length > 1 && { exitOrder: automatic }),
    };
  };
  return asContract(file, {
    workflow: workflowIdOf(file),
    kind,
    initial,
    permissions: [...managed],
    states: Object.fromEntries([...states].map(([name, state]) => [name, readState(state)])),
    transitions: Object.fromEntries(transitions),
  });
}

function byId(file: XmlFile, tag: 'state' | 'transition'): Map<string, XmlElement> {
  const found = new Map<string, XmlElement>();
  for (const element of below(file.root, tag)) {
    const name = file.nameIn(element, `${tag}_id`);
    if (found.has(name))
      file.warn('DefinedTwice', element, `the ${tag} "${name}" is defined again, and the later one counts`);
    found.set(name, element);
  }
  return found;
}

const exitsOf = (state: XmlElement) =>
  distinct(below(state, 'exit-transition').map((exit) => attribute(exit, 'transition_id'))).filter(Boolean);

function readTransitions(file: XmlFile, states: Map<string, XmlElement>): Map<string, WorkflowTransition> {
  const elements = byId(file, 'transition');
  const origins = new Map([...elements.keys()].map((name): [string, string[]] => [name, []]));
  for (const [name, state] of states) {
    for (const exit of exitsOf(state)) {
      const from = origins.get(exit);
      if (from) from.push(name);
      else file.warn('DanglingName', state, `the state "${name}" has the exit "${exit}", which is not defined`);
    }
  }
  const transitions = new Map<string, WorkflowTransition>();
  for (const [name, element] of elements) {
    const to = attribute(element, 'new_state');
    if (!to || states.has(to)) transitions.set(name, readTransition(file, element, origins.get(name) ?? []));
    else file.warn('DanglingName', element, `the transition "${name}" is left out: its state "${to}" is not defined`);
  }
  return transitions;
}

/** As in DCWorkflow, a state that is defined twice keeps the earlier maps that the later one does not replace. */
function permissionMapsByState(root: XmlElement): Map<string, XmlElement[]> {
  const byState = new Map<string, XmlElement[]>();
  for (const state of below(root, 'state')) {
    const name = attribute(state, 'state_id');
    const maps = byState.get(name) ?? [];
    for (const map of below(state, 'permission-map')) maps.push(map);
    byState.set(name, maps);
  }
  return byState;
}

function readPermissions(file: XmlFile, maps: XmlElement[], managed: Set<string>): Record<string, StatePermission> {
  const permissions = new Map<string, StatePermission>();
  for (const map of maps) {
    const name = file.nameIn(map, 'name');
    const roles = distinct(file.namesOf(below(map, 'permission-role')));
    const permission = permissionFor(name);
    if (managed.has(permission)) permissions.set(permission, { roles, acquire: flag(map, 'acquired') });
    else file.warn('DanglingName', map, `"${name}" has no effect: it is not among the workflow's permissions`);
  }
  return Object.fromEntries(permissions);
}

/** Older exports have no list of managed groups at all, and then every group counts. */
function readGroupRoles(file: XmlFile, state: XmlElement, managed: Set<string>): Record<string, string[]> {
  const groupRoles = new Map<string, string[]>();
  for (const map of below(state, 'group-map')) {
    const group = file.nameIn(map, 'name');
    if (!managed.size || managed.has(group)) groupRoles.set(group, distinct(file.namesOf(below(map, 'group-role'))));
    else file.warn('DanglingName', map, `"${group}" gets no roles: it is not among the workflow's groups`);
  }
  return Object.fromEntries(groupRoles);
}

function warnOfWhatIsLeftOut(file: XmlFile): void {
  const { root } = file;
  if (flag(root, 'manager_bypass')) {
    file.warn('SettingSkipped', root, 'manager_bypass is not applied: a Manager must pass guards like anyone else');
  }
  for (const guard of within(root, 'instance-creation-conditions', 'guard').filter(({ text }) => text.trim())) {
    file.warn('SettingSkipped', guard, "the creation guard is not applied: limit creation with the type's editors");
  }
  for (const script of below(root, 'script')) {
    file.warn('ScriptSkipped', script, `the script "${attribute(script, 'script_id')}" is skipped`);
  }
}

/** Holds an imported workflow to the limits of one that is sent as a command. */
function asContract(file: XmlFile, workflow: DefineWorkflow): DefineWorkflow {
  try {
    return parse(DefineWorkflow, workflow);
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    throw new GalleyError(error.code, `${file.path}: ${error.message}`, error.facts);
  }
}
