// Installs and builds what is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const INSTALLED = 'node_modules/.package-lock.json';
const BUILT = 'dist/.built';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path));

function npm(command, env = {}) {
  // Progress goes to standard error, which leaves standard output to the script that follows.
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: [0, 2, 2], env: { ...process.env, ...env } });
  if (status !== 0) process.exit(status ?? 1);
}

/** Where the SQLite addon must be compiled, Node's own headers spare node-gyp a download. */
function localHeaders() {
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, 'include/node/node.h')) ? { npm_config_nodedir: prefix } : {};
}

if (changedAt(INSTALLED) < changedAt('package-lock.json')) {
  console.error('Installing dependencies. Compiling SQLite can take two minutes.');
  npm('ci --include=dev --no-audit --no-fund', localHeaders());
}

const sources = [INSTALLED, 'tsconfig.base.json', ...['apps', 'libs', 'scripts'].flatMap(filesIn)];
if (sources.some((path) => !path.endsWith('.spec.ts') && changedAt(path) > changedAt(BUILT))) {
  npm('run build');
  writeFileSync(BUILT, '');
}
