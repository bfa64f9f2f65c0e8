#!/usr/bin/env node
import { Command } from 'commander';
import { importWorkflowsCommand } from './cli/import-workflows.js';
import { serveCommand } from './cli/serve.js';
import { tokenCommand } from './cli/token.js';

/** Errors whose message says it all. Any other is a fault of Galley's, and shows its stack. */
const EXPLAINED = ['StartupError', 'GalleyError', 'LogUnavailable'];

const program = new Command('galley')
  .description('An event-sourced versioning backend for content.')
  .addCommand(serveCommand())
  .addCommand(tokenCommand())
  .addCommand(importWorkflowsCommand());

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof Error && EXPLAINED.includes(error.name) ? `galley: ${error.message}` : error);
  process.exit(1);
}
