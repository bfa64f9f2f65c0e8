import type { WorkflowProfile } from '#contracts';
import type { XmlElement } from '@rgrove/parse-xml';
import { distinct, workflowIdFor } from './names.js';
import { attribute, within, type XmlFile } from './xml-file.js';

export interface WorkflowTool extends Pick<WorkflowProfile, 'bindings' | 'defaultChain'> {
  file: XmlFile;
  listed: { workflow: string; subtractive: boolean; element: XmlElement }[];
}

/** Many files of a profile have `<object>` as their root. */
export function isWorkflowTool({ root, path }: XmlFile): boolean {
  if (root.name !== 'object') return root.name === 'workflow-tool';
  const identity = `${attribute(root, 'name')} ${attribute(root, 'meta_type')}`.trim();
  return identity ? /workflow/i.test(identity) : /workflows\.xml$/i.test(path);
}

/** Reads `workflows.xml`, in today's form and in CMFSetup's of 2005. */
export function readWorkflowTool(file: XmlFile): WorkflowTool {
  const { root } = file;
  const chainOf = (binding: XmlElement) =>
    distinct(within(binding, 'bound-workflow').map((bound) => workflowIdFor(attribute(bound, 'workflow_id')))).filter(
      Boolean,
    );
  const isKept = (element: XmlElement) => {
    const removed = element.attributes.remove !== undefined;
    if (removed) file.warn('SettingSkipped', element, 'an import removes nothing, so this entry is skipped');
    return !removed;
  };

  const listed = [...within(root, 'object'), ...within(root, 'workflow')].filter(isKept).map((element) => ({
    workflow: workflowIdFor(file.nameIn(element, element.name === 'object' ? 'name' : 'workflow_id')),
    subtractive: attribute(element, 'meta_type').toLowerCase() === 'subtractive workflow',
    element,
  }));
  const bindings = within(root, 'bindings', 'type')
    .filter(isKept)
    .map((binding) => ({ type: file.nameIn(binding, 'type_id'), workflows: chainOf(binding) }));
  const defaultChain = within(root, 'bindings', 'default').map(chainOf).at(-1);
  return { file, listed, bindings, defaultChain };
}
