import type { CommandBus } from '@nestjs/cqrs';
import { GalleyError } from '#contracts';
import { GalleyCommand } from '#engine';
import { signToken } from '../tokens/sign.js';
import { MANAGER } from './steps.js';
import { story } from './story.js';

const SITE = 'demo';

/** Creates the demo site, unless an earlier start has. */
export async function seedDemo(commands: CommandBus): Promise<void> {
  try {
    for (const { actor, steps } of story())
      await commands.execute(new GalleyCommand('Batch', { site: SITE, actor, data: { commands: steps } }));
  } catch (error) {
    if (!(error instanceof GalleyError && error.code === 'AlreadyExists')) throw error;
  }
}

export async function demoGreeting(url: string, secret: Uint8Array): Promise<string> {
  const token = await signToken(secret, { ...MANAGER, sites: [SITE] }, 24);
  return `
The site "demo" is ready. Open its console, signed in:

${url}/console/${SITE}#token=${token}

Or, in another terminal:

export SITE=${url}/v1/sites/${SITE}
export TOKEN=${token}
curl -H "Authorization: Bearer $TOKEN" "$SITE/items/home"

The API is described at ${url}/docs
`;
}
