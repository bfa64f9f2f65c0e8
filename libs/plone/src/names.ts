const PERMISSIONS = new Map([
  ['View', 'view'],
  ['Modify portal content', 'edit'],
  ['Add portal content', 'create'],
  ['Delete objects', 'delete'],
]);

export const permissionFor = (ploneName: string): string => PERMISSIONS.get(ploneName) ?? ploneName;

/** GenericSetup names a workflow's folder so, and bindings must find the workflow under that name. */
export const workflowIdFor = (ploneName: string): string => ploneName.replaceAll(' ', '_');

export const distinct = (names: string[]): string[] => [...new Set(names)];

const segmentsOf = (path: string) => path.split(/[\\/]/).filter((segment) => !['', '.', '..'].includes(segment));

/** Whether a file in a profile's folder is one of those that an import reads. */
export const isProfileFile = (path: string): boolean => /(^|[\\/])(definition|workflows|rolemap)\.xml$/i.test(path);

export const isScript = (path: string): boolean => segmentsOf(path).at(-2) === 'scripts' && !isProfileFile(path);

/** The folder that a `definition.xml` lies in. A file that was given another name has left its folder too. */
export const workflowFolderOf = (path: string): string | undefined =>
  isProfileFile(path) ? segmentsOf(path).at(-2) : undefined;
