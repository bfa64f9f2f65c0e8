// Replays a folder's history in a git repository into Galley, reads every version back, and weighs the data folder.
import { isUtf8 } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { Command } from 'commander';
import type { Caller } from './caller.js';
import { figure, progress, table } from './report.js';
import { ServerProcess } from './server-process.js';

const COMMITS = 300;
const LARGEST_FILE_BYTES = 500_000;
const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';

interface FileVersion {
  path: string;
  blob: string;
  body: string;
}

const program = new Command('npm run bench:storage --')
  .description(`Stores the last ${COMMITS} commits of a folder as pages, and prints what they weigh.`)
  .argument('<repository>', 'a git repository on this machine')
  .argument('<folder>', 'a folder of text files in it')
  .parse();
const [repository, folder] = program.processedArgs as [string, string];

function git(args: string[], input?: string): Buffer {
  const { status, stdout, stderr, error } = spawnSync('git', ['-C', repository, ...args], {
    // npm runs a script in the project's root, and keeps the folder where the command was typed in INIT_CWD.
    cwd: process.env.INIT_CWD,
    input,
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) program.error(`Cannot read ${repository}: ${error?.message ?? String(stderr).trim()}`);
  return stdout;
}

const linesOf = (output: Buffer) => String(output).split('\n').filter(Boolean);

/** Every file as it was before those commits, and then each file that a commit added or changed. */
function* fileVersions(): Generator<FileVersion> {
  const commits = linesOf(git(['rev-list', '--first-parent', `-${COMMITS + 1}`, '--reverse', 'HEAD', '--', folder]));
  for (const [index, commit] of commits.entries()) {
    const before = commits[index - 1] ?? EMPTY_TREE;
    const changes = git(['diff-tree', '-r', '--no-renames', '--diff-filter=AM', before, commit, '--', folder]);
    for (const line of linesOf(changes)) {
      // A line is ":OLD_MODE NEW_MODE OLD_BLOB NEW_BLOB STATUS", a tab, and the path.
      const [blob = '', path = ''] = [line.split(' ')[3], line.split('\t')[1]];
      const bytes = git(['cat-file', 'blob', blob]);
      if (bytes.length > 0 && bytes.length <= LARGEST_FILE_BYTES && isUtf8(bytes))
        yield { path, blob, body: String(bytes) };
    }
  }
}

async function publishAndReadBack(site: Caller, files: FileVersion[]): Promise<void> {
  await site.send('CreateSite', { languages: [{ code: 'en' }] });
  const fields = { title: { type: 'string' }, body: { type: 'string' } } as const;
  await site.send('DefineType', { type: 'page', kind: 'page', fields });
  const known = new Set<string>();
  const saved = [];
  for (const file of files) {
    const { path, body } = file;
    const id = createHash('sha1').update(path).digest('hex').slice(0, 16);
    const page = { id, type: known.has(id) ? undefined : 'page', fields: { title: path, body } };
    const { version } = await site.send('SaveContent', { ...page, action: 'Publish' });
    known.add(id);
    saved.push({ ...file, id, version });
    progress(`Saved ${saved.length} of ${files.length} versions`);
  }
  for (const { id, version, path, body } of saved) {
    const { answer } = await site.request(`/items/${id}/versions/${version}`);
    if ((answer as { fields?: { body?: string } }).fields?.body !== body)
      throw new Error(`Version ${version} of ${path} does not read back as it was saved.`);
  }
}

const files = [...fileVersions()];
if (!files.length) program.error(`The history of ${repository} has no text files in ${folder}.`);
const textBytes = files.reduce((sum, { body }) => sum + Buffer.byteLength(body), 0);
const blobs = files.map(({ blob, path }) => `${blob} ${path}\n`).join('');

const server = new ServerProcess();
process.once('SIGINT', () => void server.remove().then(() => process.exit(130)));
try {
  await server.start();
  await publishAndReadBack(await server.root('history'), files);
  const row = table(`${figure(files.length)} versions`, 'MB', 'Over the text');
  const weigh = (what: string, bytes: number) => row(what, figure(bytes / 1e6), figure(bytes / textBytes));
  weigh('Their text', textBytes);
  weigh("Galley's data folder, while serving", server.storedBytes());
  await server.stop();
  weigh("Galley's data folder, after stopping", server.storedBytes());
  weigh("Git's pack", git(['pack-objects', '-q', '--stdout', '--no-reuse-delta'], blobs).length);
} finally {
  await server.remove();
}
