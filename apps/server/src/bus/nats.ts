import { unescape } from 'node:querystring';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Msg, NatsConnection, Subscription } from '@nats-io/transport-node';
import { ServerNats, type NatsContext } from '@nestjs/microservices';
import { GalleyError, isCommandName, isRecord } from '#contracts';
import { commaList } from '../config/readers.js';
import { SettingError } from '../config/setting-error.js';
import { handlerOf, nameIn, PREFIX, type BusServices, type Incoming } from './dispatch.js';
import { readPacket, refusalOf, type PacketId } from './packets.js';
import type { RunningBus } from './start-bus.js';

const SUBJECTS = `${PREFIX}*`;
/** NATS gives each message to one member of a queue group, so a command runs on one node. */
const QUEUE = 'galley';
const CONNECT_MS = 5000;
/** At shutdown, how long to wait for a NATS server that may be gone. */
const FAREWELL_MS = 1000;

/** Takes Nest's packet, or from any other NATS client the bare message. Nest's clients accept an empty id. */
function deserialize({ data: bytes, subject: pattern, reply }: Msg): { id?: PacketId; data: Incoming } {
  const { packet, id = '' } = readPacket(bytes);
  const message = 'pattern' in packet ? packet.data : packet;
  return { id: reply ? id : undefined, data: { pattern, message, awaited: Boolean(reply) } };
}

/** What to say in place of an answer that NATS will not carry. A command that was done must not look refused. */
function shortened(answer: Record<string, unknown>, name: string, limit: number): object {
  const { response, err } = answer;
  if (isRecord(err)) {
    const { type, title, status, code, index } = err;
    return { ...answer, err: { type, title, status, code, index, detail: String(err.detail).slice(0, 500) } };
  }
  const why = `The answer is larger than the NATS server's max_payload of ${limit} bytes.`;
  if (!isCommandName(name) || !isRecord(response))
    return refusalOf(new GalleyError('TooLarge', `${why} Ask for less at a time, or raise that.`));
  const warning = { code: 'ResultTooLarge', detail: `The command succeeded, but its result is left out. ${why}` };
  return { ...answer, response: { position: response.position, warnings: [warning] } };
}

class GalleyNatsServer extends ServerNats {
  private subscription?: Subscription;

  constructor(
    options: ConstructorParameters<typeof ServerNats>[0],
    private readonly services: BusServices,
  ) {
    super({ ...options, deserializer: { deserialize } });
    this.addHandler(SUBJECTS, handlerOf(services));
  }

  get connection(): NatsConnection {
    return this.unwrap<NatsConnection>();
  }

  override bindEvents(connection: NatsConnection): void {
    this.subscription = connection.subscribe(SUBJECTS, {
      queue: QUEUE,
      callback: (error, message) => {
        if (error) this.fail(error);
        else this.take(message).catch((failure: unknown) => this.fail(failure));
      },
    });
  }

  override getPublisher(message: Msg, id: string, context: NatsContext) {
    return (answer: Record<string, unknown>) => {
      const limit = this.connection.info?.max_payload ?? Infinity;
      const whole = Buffer.from(JSON.stringify({ ...answer, id }));
      if (whole.length <= limit) return message.respond(whole);
      return message.respond(JSON.stringify({ ...shortened(answer, nameIn(context.getSubject()), limit), id }));
    };
  }

  /** Nest would unsubscribe, which drops the messages that NATS has already sent this way. */
  async drain(gracePeriod: number): Promise<void> {
    const briefly = (step?: Promise<void>) => Promise.race([step?.catch(() => undefined), sleep(FAREWELL_MS)]);
    await briefly(this.subscription?.drain());
    await this.waitForHandlersInFlight(gracePeriod);
    await briefly(this.connection.flush());
    await this.close();
  }

  private async take(message: Msg): Promise<void> {
    try {
      await this.handleMessage(SUBJECTS, message);
    } catch (error) {
      if (!(error instanceof GalleyError)) throw error;
      if (!message.respond(JSON.stringify(refusalOf(error))))
        this.services.logger.warn({ code: error.code }, 'A message that asked for no answer cannot be read');
    }
  }

  private fail(error: unknown): void {
    this.services.logger.error({ err: error }, 'A message from NATS was not handled');
  }
}

/** Reads `nats://[user:password@ or token@]host[:port][,host…]`. The client library would ignore the credentials. */
export function natsOptionsOf(address: string) {
  const [, credentials, hosts = ''] = /^nats:\/\/(?:([^@]*)@)?([^@]*?)\/?$/.exec(address) ?? [];
  const servers = commaList(hosts).map((host) => host.replace(/^nats:\/\//, ''));
  if (!servers.length || servers.some((host) => URL.parse(`nats://${host}`)?.host !== host))
    throw new SettingError('bus must read nats://host:4222, with user:password@ or token@ before the host if needed.');
  if (credentials === undefined) return { servers };
  const [user = '', ...password] = credentials.split(':').map((part) => unescape(part));
  return password.length ? { servers, user, pass: password.join(':') } : { servers, token: user };
}

export async function joinNats(address: string, services: BusServices, gracePeriod: number): Promise<RunningBus> {
  const options = natsOptionsOf(address);
  const shown = `nats://${options.servers.join(',')}`;
  const server = new GalleyNatsServer(
    { ...options, name: 'galley', timeout: CONNECT_MS, maxReconnectAttempts: -1, ignoreAuthErrorAbort: true },
    services,
  );
  try {
    await new Promise<void>(
      (resolve, reject) => void server.listen((error) => (error instanceof Error ? reject(error) : resolve())),
    );
    // Once NATS has answered, it knows of the subscription.
    await server.connection.flush();
  } catch (error) {
    await server.close();
    throw new SettingError(
      `Cannot join ${shown} (${error instanceof Error ? error.message : String(error)}). Check --bus.`,
    );
  }
  server.on('disconnect', () => services.logger.warn({ bus: shown }, 'NATS is out of reach; trying again'));
  server.on('reconnect', () => services.logger.warn({ bus: shown }, 'NATS is back'));
  return { address: shown, close: () => server.drain(gracePeriod) };
}
