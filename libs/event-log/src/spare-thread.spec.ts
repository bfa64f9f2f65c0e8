import { Worker } from 'node:worker_threads';
import { SpareThread } from './spare-thread.js';

const SAYS_ITS_ID = `
  const { parentPort, threadId } = require('node:worker_threads');
  parentPort.on('message', (task) => {
    if (task === 'crash') throw new Error('The thread crashed.');
    parentPort.postMessage(threadId);
  });`;

const threads = () => new SpareThread(() => new Worker(SAYS_ITS_ID, { eval: true, execArgv: [] }));

test('tasks that follow each other share one thread', async () => {
  const thread = threads();
  expect(await thread.ask('first')).toBe(await thread.ask('second'));
});

test('tasks at the same time each get a thread', async () => {
  const thread = threads();
  const [first, second] = await Promise.all([thread.ask('first'), thread.ask('second')]);
  expect(first).not.toBe(second);
});

test('a thread that crashes fails its task, and the next task gets a new thread', async () => {
  const thread = threads();
  const first = await thread.ask('first');
  await expect(thread.ask('crash')).rejects.toThrow('The thread crashed.');
  expect(await thread.ask('third')).not.toBe(first);
});
