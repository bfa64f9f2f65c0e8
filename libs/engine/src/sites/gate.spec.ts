import { setImmediate } from 'node:timers/promises';
import { Gate } from './gate.js';

function gateForTwo() {
  const gate = new Gate(2);
  const begun: string[] = [];
  const come = (names: string) => {
    for (const name of names) void Promise.resolve(gate.pass()).then(() => begun.push(name));
  };
  const begunAfter = async (wait: Promise<void>) => {
    await wait;
    return begun.splice(0).join('');
  };
  return { come, begunAfter };
}

test('a few jobs begin at once, and the others in the next turns', async () => {
  const { come, begunAfter } = gateForTwo();
  come('abcde');
  expect(await begunAfter(Promise.resolve())).toBe('ab');
  expect(await begunAfter(setImmediate())).toBe('cd');
  expect(await begunAfter(setImmediate())).toBe('e');
});

test('a job that comes later does not overtake one that waits', async () => {
  const { come, begunAfter } = gateForTwo();
  come('abcde');
  expect(await begunAfter(setImmediate())).toBe('abcd');
  come('fg');
  expect(await begunAfter(setImmediate())).toBe('ef');
  expect(await begunAfter(setImmediate())).toBe('g');
});

test('a gate that has stood unused lets jobs through at once again', async () => {
  const { come, begunAfter } = gateForTwo();
  come('ab');
  expect(await begunAfter(setImmediate())).toBe('ab');
  come('cde');
  expect(await begunAfter(Promise.resolve())).toBe('cd');
  expect(await begunAfter(setImmediate())).toBe('e');
});
