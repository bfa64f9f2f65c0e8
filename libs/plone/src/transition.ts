import type { Guard, WorkflowTransition } from '#contracts';
import type { XmlElement } from '@rgrove/parse-xml';
import { distinct, permissionFor } from './names.js';
import { attribute, below, elementsOf, type XmlFile } from './xml-file.js';

const EXPRESSION_LENGTH = 10_000;
const GUARD_LISTS = new Map<string, 'permissions' | 'roles' | 'groups'>([
  ['guard-permission', 'permissions'],
  ['guard-role', 'roles'],
  ['guard-group', 'groups'],
]);

/** Reads a `<transition>` that leaves the states in `from`. */
export function readTransition(file: XmlFile, element: XmlElement, from: string[]): WorkflowTransition {
  const name = attribute(element, 'transition_id');
  const to = attribute(element, 'new_state');
  const trigger = attribute(element, 'trigger').toUpperCase() || 'USER';
  const { guard, conditions } = readGuard(file, element);
  if (trigger !== 'USER' && trigger !== 'AUTOMATIC') conditions.push(`trigger ${trigger}`);
  if (conditions.length) {
    guard.expression = conditions.join(' and ').slice(0, EXPRESSION_LENGTH);
    const condition = JSON.stringify(guard.expression.slice(0, 200));
    const effect = 'only a superuser can fire it, and it never fires automatically';
    file.warn('GuardExpression', element, `Galley cannot run ${condition} in the transition "${name}", so ${effect}`);
  }
  for (const script of ['before_script', 'after_script'].map((when) => attribute(element, when)).filter(Boolean)) {
    file.warn('ScriptSkipped', element, `the transition "${name}" fires without its script "${script}"`);
  }
  return { from, ...(to && { to }), trigger: trigger === 'AUTOMATIC' ? 'automatic' : 'user', guard };
}

/** Whatever is not one of the three lists comes back among the `conditions`, so that no part of a guard is lost. */
function readGuard(file: XmlFile, transition: XmlElement): { guard: Guard; conditions: string[] } {
  const guard: Guard = {};
  const conditions: string[] = [];
  const parts = below(transition, 'guard').flatMap(elementsOf);
  for (const [tag, list] of GUARD_LISTS) {
    // DCWorkflow joins the entries with semicolons and splits them again, so one element can hold several.
    const names = parts
      .filter((part) => part.name === tag)
      .flatMap((part) => splitNames(part.text).map((name) => file.checked(part, name)));
    if (names.length) guard[list] = distinct(list === 'permissions' ? names.map(permissionFor) : names);
  }
  for (const { name, text } of parts.filter((part) => !GUARD_LISTS.has(part.name))) {
    if (name !== 'guard-expression') conditions.push(`<${name}>`);
    else if (text.trim()) conditions.push(text.trim());
  }
  return { guard, conditions };
}

const splitNames = (text: string) =>
  text
    .split(';')
    .map((name) => name.trim())
    .filter(Boolean);
