#!/usr/bin/env node
import { CommanderError } from 'commander';
import { EXIT, fileError, Reported, UsageError } from './failure';
import { createProgram } from './program';
import { plain } from './render/terminal';

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  if (error instanceof Reported) return EXIT.invalid;
  if (!(error instanceof UsageError)) throw error;
  process.stderr.write(`error: ${plain(error.message)}\n`);
  return EXIT.usage;
}

// A reader such as `head` may leave early, which is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = exitCodeFor(fileError('write', 'standard output', error));
});
process.stderr.on('error', () => undefined);

createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = exitCodeFor(error);
  });
