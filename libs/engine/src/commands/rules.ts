import {
  COMMANDS,
  GalleyError,
  invalid,
  isCommandName,
  parse,
  type Batch,
  type BatchResult,
  type CommandBody,
  type CommandName,
  type CommandResult,
  type CommandResults,
} from '#contracts';
import * as rules from '#domain';
import { readProfile } from '#plone';
import type { PendingCommit } from '../sites/pending-commit.js';

type Rule<N extends CommandName> = (
  decision: PendingCommit,
  body: CommandBody<N>,
) => CommandResults[N] | Promise<CommandResults[N]>;

/** For a rule that has no result of its own. */
const plain =
  <Body>(rule: (decision: PendingCommit, body: Body) => void | Promise<void>) =>
  async (decision: PendingCommit, body: Body) => {
    await rule(decision, body);
    return {};
  };

const RULES: { [N in CommandName]: Rule<N> } = {
  CreateSite: plain(rules.createSite),
  ConfigureSite: plain(rules.configureSite),
  DefineType: plain(rules.defineType),
  SaveContent: rules.saveContent,
  UnpublishContent: plain(rules.unpublishContent),
  MoveItem: plain(rules.moveItem),
  CopyItem: rules.copyItem,
  DeleteItem: rules.deleteItem,
  RestoreItem: plain(rules.restoreItem),
  CreateVersion: rules.createVersion,
  CreateVersions: rules.createVersions,
  RollBack: rules.rollBack,
  DeleteVersion: plain(rules.deleteVersion),
  DefineWorkspace: plain(rules.defineWorkspace),
  DeleteWorkspace: plain(rules.deleteWorkspace),
  PublishWorkspace: rules.publishWorkspace,
  DiscardChanges: rules.discardChanges,
  ResolveConflict: plain(rules.resolveConflict),
  ScheduleWorkspace: plain(rules.scheduleWorkspace),
  RevertRelease: rules.revertRelease,
  SetPermissions: plain(rules.setPermissions),
  DefineWorkflow: plain(rules.defineWorkflow),
  ImportWorkflows: (decision, body) => rules.importWorkflows(decision, () => readProfile(body)),
  TransitionItem: rules.transitionItem,
  DefineReview: plain(rules.defineReview),
  AttachReview: plain(rules.attachReview),
  ApproveVersion: rules.approveVersion,
  Batch: batch,
};

export const noSuchCommand = (name: string) =>
  new GalleyError('NotFound', `There is no command "${name.slice(0, 130)}". /docs lists them all.`);

export async function decide<N extends CommandName>(
  decision: PendingCommit,
  name: N,
  body: CommandBody<N>,
): Promise<CommandResult<N>> {
  if (name !== 'CreateSite' && name !== 'Batch') rules.settingsOf(decision.site);
  const earlier = decision.warnings.length;
  const result = await RULES[name](decision, body);
  return { ...result, position: decision.site.position, warnings: decision.warnings.slice(earlier) };
}

async function batch(decision: PendingCommit, { commands }: Batch): Promise<BatchResult> {
  const results: BatchResult['results'] = [];
  for (const [index, { name, data }] of commands.entries()) {
    try {
      if (!isCommandName(name)) throw noSuchCommand(name);
      if (name === 'Batch') throw invalid('name', 'cannot be Batch inside a batch');
      results.push({ ...(await decide(decision, name, parse<CommandBody<typeof name>>(COMMANDS[name], data))) });
    } catch (error) {
      if (!(error instanceof GalleyError)) throw error;
      throw new GalleyError(error.code, `Command ${index} (${name}) failed, so nothing was done. ${error.message}`, {
        ...error.facts,
        index,
      });
    }
    await decision.pause();
  }
  return { results };
}
