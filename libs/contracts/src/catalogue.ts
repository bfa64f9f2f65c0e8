// The one list of commands and queries. The buses, HTTP, OpenAPI, the transports and the client all follow from it.
import type { QueryAnswers } from './answers.js';
import { SetPermissions } from './commands/access.js';
import { Batch } from './commands/batch.js';
import { CopyItem, DeleteItem, MoveItem, RestoreItem, SaveContent, UnpublishContent } from './commands/content.js';
import { CreateVersion, CreateVersions, DeleteVersion, RollBack } from './commands/history.js';
import type { Acknowledgement, CommandResults } from './commands/results.js';
import { ApproveVersion, AttachReview, DefineReview } from './commands/reviews.js';
import { ConfigureSite, CreateSite, DefineType } from './commands/sites.js';
import { DefineWorkflow, ImportWorkflows, TransitionItem } from './commands/workflows.js';
import {
  DefineWorkspace,
  DeleteWorkspace,
  DiscardChanges,
  PublishWorkspace,
  ResolveConflict,
  RevertRelease,
  ScheduleWorkspace,
} from './commands/workspaces.js';
import * as query from './queries.js';
import type { Contract } from './validation/parse.js';

const commands = {
  CreateSite,
  ConfigureSite,
  DefineType,
  SaveContent,
  UnpublishContent,
  MoveItem,
  CopyItem,
  DeleteItem,
  RestoreItem,
  CreateVersion,
  CreateVersions,
  RollBack,
  DeleteVersion,
  DefineWorkspace,
  DeleteWorkspace,
  PublishWorkspace,
  DiscardChanges,
  ResolveConflict,
  ScheduleWorkspace,
  RevertRelease,
  SetPermissions,
  DefineWorkflow,
  ImportWorkflows,
  TransitionItem,
  DefineReview,
  AttachReview,
  ApproveVersion,
  Batch,
};

const queries = {
  GetItem: query.GetItem,
  ListItems: query.ListItems,
  GetTree: query.GetTree,
  ListOutline: query.ListOutline,
  ListVersions: query.ListVersions,
  GetVersion: query.GetVersion,
  DiffVersions: query.DiffVersions,
  GetHistory: query.GetHistory,
  CheckAccess: query.CheckAccess,
  GetPermissions: query.GetPermissions,
  GetWorkflows: query.GetWorkflows,
  ListChanges: query.ListChanges,
  GetSite: query.GetSite,
  ListWorkspaces: query.ListWorkspaces,
  ListReleases: query.ListReleases,
  ListPending: query.ListPending,
  ListTrash: query.ListTrash,
  ReadEvents: query.ReadEvents,
};

export type CommandName = keyof CommandResults;
export type CommandBody<N extends CommandName> = InstanceType<(typeof commands)[N]>;
export type CommandResult<N extends CommandName> = CommandResults[N] & Acknowledgement;

export type QueryName = keyof QueryAnswers;
export type QueryParams<N extends QueryName> = InstanceType<(typeof queries)[N]>;
export type QueryAnswer<N extends QueryName> = QueryAnswers[N];

export const COMMANDS: { [N in CommandName]: Contract<CommandBody<N>> } = commands;
export const QUERIES: { [N in QueryName]: Contract<QueryParams<N>> } = queries;

export const isCommandName = (name: string): name is CommandName => Object.hasOwn(COMMANDS, name);
export const isQueryName = (name: string): name is QueryName => Object.hasOwn(QUERIES, name);

export const COMMAND_NAMES = Object.keys(COMMANDS).filter(isCommandName);
export const QUERY_NAMES = Object.keys(QUERIES).filter(isQueryName);
