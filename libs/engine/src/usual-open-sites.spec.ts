import { usualOpenSites } from './open-files.js';

const limitsWith = (files) => `Max processes  100  100  processes\nMax open files  ${files}  ${files}  files\n`;

test.each([
  ['many open files', limitsWith(524_288), 384],
  ['1,024 open files', limitsWith(1024), 128],
  ['no limit', limitsWith('unlimited'), 384],
  ['limits that cannot be read', '', 384],
])('a process with %s keeps a fitting number of sites open', (_, limits, sites) => {
  expect(usualOpenSites(limits)).toBe(sites);
});
