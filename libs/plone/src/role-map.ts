import type { WorkflowProfile } from '#contracts';
import type { XmlElement } from '@rgrove/parse-xml';
import { distinct, permissionFor } from './names.js';
import { flag, within, type XmlFile } from './xml-file.js';

const IMPLIED_ROLES = ['Anonymous', 'Authenticated', 'Owner'];

/** Reads `rolemap.xml`. */
export function readRoleMap(file: XmlFile): Pick<WorkflowProfile, 'roles' | 'rolePermissions'> {
  const rolesIn = (parent: XmlElement) => distinct(within(parent, 'role').map((role) => file.nameIn(role, 'name')));
  return {
    roles: within(file.root, 'roles')
      .flatMap(rolesIn)
      .filter((role) => !IMPLIED_ROLES.includes(role)),
    rolePermissions: within(file.root, 'permissions', 'permission').map((permission) => ({
      permission: permissionFor(file.nameIn(permission, 'name')),
      roles: rolesIn(permission),
      acquire: flag(permission, 'acquire'),
    })),
  };
}
