// A small Plone profile, by path.
const workflow = (id, permissionMap, acquired = 'False') => `<?xml version="1.0" encoding="utf-8"?>
<dc-workflow workflow_id="${id}" initial_state="open" title="Ébauche">
  <permission>View</permission>
  <state state_id="open"><exit-transition transition_id="${id}"/></state>
  <state state_id="closed">
    <permission-map name="View" acquired="${acquired}">${permissionMap}</permission-map>
  </state>
  <transition transition_id="${id}" new_state="closed" trigger="USER">
    <guard><guard-permission>Modify portal content</guard-permission></guard>
  </transition>
</dc-workflow>`;

export const bind = (type, ...chain) =>
  `<type type_id="${type}">${chain.map((id) => `<bound-workflow workflow_id="${id}"/>`).join('')}</type>`;

export const PROFILE = {
  'workflows/retire/definition.xml': workflow('retire', '<permission-role>Manager</permission-role>'),
  'workflows/conceal/definition.xml': workflow('conceal', '<permission-role>Anonymous</permission-role>'),
  'workflows.xml': `<object name="portal_workflow">
    <object name="retire" meta_type="Workflow"/>
    <object name="conceal" meta_type="Subtractive Workflow"/>
    <bindings>
      <default><bound-workflow workflow_id="retire"/></default>
      ${bind('page', 'retire', 'conceal')}${bind('Plone Site')}${bind('Image')}
    </bindings>
  </object>`,
  'rolemap.xml': `<rolemap>
    <roles><role name="Owner"/><role name="Clerk"/></roles>
    <permissions>
      <permission name="Modify portal content" acquire="True"><role name="Clerk"/></permission>
      <permission name="Delete objects" acquire="False"><role name="Owner"/></permission>
    </permissions>
  </rolemap>`,
};
