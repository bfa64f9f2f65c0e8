// A service that publishes a page over NATS with Nest's own client, and reads it back. It needs only Galley's types.
// Start `galley serve --demo --bus nats://127.0.0.1:4222`, export the TOKEN that it prints, and run:
//   npx tsx examples/nats-sender.ts nats://127.0.0.1:4222
import { randomUUID } from 'node:crypto';
import { ClientProxyFactory, Transport } from '@nestjs/microservices';
import type { CommandBody, CommandName, CommandResult, QueryAnswer, QueryName, QueryParams } from 'galley-versioning';
import { firstValueFrom, retry, throwError, timeout, timer } from 'rxjs';

const caller = { site: 'demo', token: process.env.TOKEN };
const client = ClientProxyFactory.create({ transport: Transport.NATS, options: { servers: process.argv[2] } });

/** A refusal is final. Anything else, such as a time-out or an unavailable store, is worth another try. */
const isRefusal = (error: unknown) =>
  typeof error === 'object' && !!error && 'status' in error && Number(error.status) < 500;

function request<Answer>(name: string, message: object): Promise<Answer> {
  return firstValueFrom(
    client
      .send<Answer>(`galley.${name}`, { ...caller, ...message })
      .pipe(
        timeout(10_000),
        retry({ count: 3, delay: (error: unknown) => (isRefusal(error) ? throwError(() => error) : timer(1000)) }),
      ),
  );
}

/** The key makes those tries safe: the command runs once. */
const send = <N extends CommandName>(name: N, data: CommandBody<N>) =>
  request<CommandResult<N>>(name, { data, idempotencyKey: randomUUID() });

const ask = <N extends QueryName>(name: N, data: QueryParams<N>) => request<QueryAnswer<N>>(name, { data });

try {
  const { id, position } = await send('SaveContent', {
    type: 'page',
    parent: 'home',
    fields: { title: 'Readings on Friday' },
    action: 'Publish',
  });
  // Another node may answer the query, so it is told which write to wait for.
  const { status, fields } = await ask('GetItem', { id, minPosition: position });
  console.log(`${status}: ${String(fields.title)}`);
} finally {
  await client.close();
}
