import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { GalleyError, LIMITS, type UploadedFile } from '#contracts';
import { isProfileFile } from '#plone';

/** Base64 takes four characters for three bytes. */
const MOST_BYTES = (LIMITS.requestBytes * 3) / 4;

function pathsAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter(isProfileFile)
    .sort()
    .map((name) => join(path, name));
}

function upload(given: string): UploadedFile[] {
  const start = resolve(given);
  const paths = pathsAt(start);
  const [first] = paths;
  if (!first) throw new GalleyError('NotFound', `${given} holds no definition.xml, workflows.xml or rolemap.xml.`);
  if (paths.reduce((bytes, path) => bytes + statSync(path).size, 0) > MOST_BYTES) {
    throw new GalleyError('TooLarge', `${given} holds more than one request can carry. Import it in parts.`);
  }
  // Each name keeps the folder that its file lies in, since that is a workflow's id.
  const folder = first === start ? dirname(start) : start;
  return paths.map((path) => ({
    path: join(basename(folder), relative(folder, path)).replaceAll(sep, '/'),
    base64: readFileSync(path).toString('base64'),
  }));
}

/** One file, or the workflow files anywhere below a folder. They go as bytes: the server decodes them. */
export function profileFilesAt(path: string): UploadedFile[] {
  try {
    return upload(path);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new GalleyError('NotFound', `${path} cannot be read: ${error.message}`);
  }
}
