import { mostOpenSites, usualOpenSites } from './open-sites-limit.js';

const GIB = 2 ** 30;
const limitsWith = (files) => `Max processes  100  100  processes\nMax open files  ${files}  ${files}  files\n`;

test.each([
  ['many open files and much memory', limitsWith(524_288), 64 * GIB, 2048],
  ['4 GiB of memory', limitsWith(524_288), 4 * GIB, 853],
  ['512 MiB of memory', limitsWith(524_288), GIB / 2, 106],
  ['1,024 open files', limitsWith(1024), 64 * GIB, 128],
  ['no limit on files', limitsWith('unlimited'), 64 * GIB, 2048],
  ['limits that cannot be read', '', 64 * GIB, 384],
])('a process with %s keeps a fitting number of sites open', (_, limits, memory, sites) => {
  expect(usualOpenSites(limits, memory)).toBe(sites);
});

test.each([
  ['1,024 open files', limitsWith(1024), 204],
  ['no limit on files', limitsWith('unlimited'), Infinity],
  ['limits that cannot be read', '', Infinity],
])('with %s, a setting may keep only as many sites open as leave files to spare', (_, limits, sites) => {
  expect(mostOpenSites(limits)).toBe(sites);
});
