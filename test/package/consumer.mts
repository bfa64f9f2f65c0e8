// A strict program that knows Galley only as an installed package. It takes a demo server's address and a token.
import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { CommandBus } from '@nestjs/cqrs';
import { Before, GalleyCommand, GalleyError, GalleyModule, type HookEvent } from 'galley-versioning';
import { GalleyClient } from 'galley-versioning/client';

const [url = '', token] = process.argv.slice(2);

@Injectable()
class Editor {
  @Before('Publishing')
  requireTitle(event: HookEvent): void {
    if (!event.fields.title) event.cancel('It needs a title.');
  }
}

@Module({ imports: [GalleyModule.forRoot({ data: 'embedded' })], providers: [Editor] })
class Host {}

const app = await NestFactory.createApplicationContext(Host, { logger: false, abortOnError: false });
const bus = app.get(CommandBus);
const to = { site: 'shop', actor: { id: 'admin', superuser: true } };
await bus.execute(new GalleyCommand('CreateSite', { ...to, data: { languages: [{ code: 'en' }] } }));
await bus.execute(new GalleyCommand('DefineType', { ...to, data: { type: 'page', kind: 'page', fields: {} } }));
const saved = await bus.execute(new GalleyCommand('SaveContent', { ...to, data: { type: 'page' } }));
const refusal = await bus
  .execute(new GalleyCommand('SaveContent', { ...to, data: { id: saved.id, action: 'Publish' } }))
  .catch((error: unknown) => error instanceof GalleyError && error.code);
await app.close();

const demo = new GalleyClient({ url, token }).site('demo');
await demo.send('SaveContent', { id: 'home', fields: { title: 'Packed' }, action: 'Publish' });
const { fields } = await demo.ask('GetItem', { id: 'home' });
console.log(JSON.stringify([saved.status, refusal, fields.title]));

/** Types that had decayed to `any` would let these through. */
export const mistakes = () => [
  // @ts-expect-error There is no such action.
  new GalleyCommand('SaveContent', { ...to, data: { action: 'Print' } }),
  // @ts-expect-error A save has no such result.
  saved.release,
  // @ts-expect-error The id is missing.
  demo.ask('GetItem', {}),
];
