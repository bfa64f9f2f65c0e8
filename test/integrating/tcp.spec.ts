import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { ClientProxyFactory, Transport } from '@nestjs/microservices';
import { startServer, useServer } from '#test/kit/server';
import { until } from '#test/kit/until';
import { answersAtShutdown, behavesLikeHttp } from './bus-contract.js';

const server = await useServer({ args: ['--bus', 'tcp://127.0.0.1:0', '--plugin', 'test/integrating/slow-plugin.js'] });
const port = Number(/Taking messages on tcp:\/\/127.0.0.1:(\d+)/.exec(server.output)[1]);
const client = ClientProxyFactory.create({ transport: Transport.TCP, options: { host: '127.0.0.1', port } });
afterAll(() => client.close());

behavesLikeHttp(() => ({ server, client }));

const framed = (packet) => `${packet.length}#${packet}`;
const packetsIn = (stream) =>
  stream
    .split(/\d+#(?=\{)/)
    .slice(1)
    .map((packet) => JSON.parse(packet));

test('malformed packets get a problem each, and the connection goes on', async () => {
  const socket = connect(port, '127.0.0.1');
  let received = '';
  socket.on('data', (chunk) => (received += chunk));
  const good = '{"pattern":"galley.ListSites","data":{},"id":"c"}';
  socket.write(['{"data":{,},"id":"a"}', 'null', '{"id":{}}', '{"id":"b"}', good].map(framed).join(''));
  await until(() => /"response".*"id":"c"\}$/.test(received));
  socket.destroy();
  expect(packetsIn(received).map(({ id, err }) => [id, err?.detail])).toEqual([
    ['a', expect.stringContaining('is not valid JSON')],
    [undefined, 'The body must be an object.'],
    [undefined, expect.stringContaining('id must be a number, or text')],
    ['b', expect.stringContaining('There is no command or query')],
    ['c', undefined],
  ]);
});

test.each([
  ['GET / HTTP/1.1\r\n\r\n', 'must start with its length'],
  [Buffer.from(framed('"é"'), 'latin1'), 'is not valid UTF-8'],
])('a stream that cannot be read (%#) is told why, and closed', async (bytes, why) => {
  const socket = connect(port, '127.0.0.1');
  socket.write(bytes);
  expect(packetsIn(await text(socket))).toMatchObject([
    { err: { code: 'ValidationFailed', detail: expect.stringContaining(why) } },
  ]);
});

test('a port that is taken stops the start, and is named', async () => {
  await expect(
    startServer({ args: ['--bus', `tcp://127.0.0.1:${port}`], data: `${server.data}/other` }),
  ).rejects.toThrow(`galley: Cannot listen on tcp://127.0.0.1:${port} (EADDRINUSE). Check --bus.`);
});

test('a shutdown answers the command that is running', () => answersAtShutdown({ server, client }));
