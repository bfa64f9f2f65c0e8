import { Inject } from '@nestjs/common';
import { CommandHandler } from '@nestjs/cqrs';
import {
  COMMANDS,
  GalleyError,
  isCommandName,
  parse,
  requirePlainJson,
  type CommandName,
  type CommandResult,
} from '#contracts';
import { fireDueTimers, SYSTEM } from '#domain';
import { requireUseOfSite } from '#views';
import { requireSiteOfToken } from '../site-limit.js';
import { FireDueTimers, GalleyCommand } from '../messages.js';
import type { PendingCommit } from '../sites/pending-commit.js';
import { Sites } from '../sites/sites.js';
import { Committer } from './committer.js';
import { idempotencyOf, once } from './idempotency.js';
import { decide, noSuchCommand } from './rules.js';

export const notSignedIn = () =>
  new GalleyError('Unauthenticated', 'Commands need a token: send it as "Authorization: Bearer <token>".');

/** The one pipeline of every command: validation, idempotency, and the site's writer. */
@CommandHandler(GalleyCommand)
export class GalleyCommandHandler {
  constructor(
    @Inject(Sites) private readonly sites: Sites,
    @Inject(Committer) private readonly committer: Committer,
  ) {}

  async execute<N extends CommandName>({ name, request }: GalleyCommand<N>): Promise<CommandResult<N>> {
    const { site: id, actor, data } = request;
    if (typeof actor.id !== 'string') throw notSignedIn();
    requireSiteOfToken(actor, id);
    if (!isCommandName(name)) throw noSuchCommand(name);
    requirePlainJson(data);
    const body = parse(COMMANDS[name], data);
    const idempotency = idempotencyOf(request.idempotencyKey, name, data);
    const isDryRun = 'dryRun' in body && body.dryRun === true;
    if (name === 'CreateSite' && !actor.superuser)
      throw new GalleyError('AccessDenied', 'Only a superuser may create a site.', { missing: [] });

    const run = async (pending: PendingCommit) => {
      const { position } = pending.site;
      if (name === 'SaveContent') pending.requiredAccess = request.requiredAccess;
      const result = await decide(pending, name, body);
      // A command that names nothing meets no check of its own, and must not let a stranger write a receipt.
      if (result.position === position && (name === 'Batch' || name === 'DiscardChanges')) requireUseOfSite(pending);
      return result;
    };
    const create =
      actor.superuser === true &&
      (name === 'CreateSite' || ('commands' in body && body.commands[0]?.name === 'CreateSite'));
    return this.sites.use(
      id,
      (site) =>
        this.committer.commit(site, actor, (pending) =>
          idempotency ? once(pending, idempotency, !isDryRun, () => run(pending)) : run(pending),
        ),
      { create },
    );
  }
}

@CommandHandler(FireDueTimers)
export class FireDueTimersHandler {
  constructor(
    @Inject(Sites) private readonly sites: Sites,
    @Inject(Committer) private readonly committer: Committer,
  ) {}

  execute({ site }: FireDueTimers): Promise<void> {
    return this.sites.use(site, (open) => this.committer.commit(open, SYSTEM, fireDueTimers));
  }
}
