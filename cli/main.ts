#!/usr/bin/env node
import { CommanderError } from 'commander';
import { EXIT, Reported, UsageError } from './failure';
import { createProgram } from './program';
import { plain } from './render/terminal';
import { writeMessage } from './write-output';

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  if (error instanceof Reported) return EXIT.invalid;
  if (!(error instanceof UsageError)) throw error;
  try {
    writeMessage(`error: ${plain(error.message)}\n`);
  } catch {
    // Standard error is what failed, so only the exit status can tell.
  }
  return EXIT.usage;
}

// Only a terminal is written through these, and it fails when it is closed.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', () => {
    process.exitCode = EXIT.usage;
  });
}

createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = exitCodeFor(error);
  });
