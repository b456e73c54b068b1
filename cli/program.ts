import { Command } from 'commander';
import { version } from '../package.json';
import { adoptCommand } from './commands/adopt';
import { checkCommand } from './commands/check';
import { diffCommand } from './commands/diff';
import { eventCommand } from './commands/event';
import { explainCommand } from './commands/explain';
import { graphCommand } from './commands/graph';
import { invokeCommand } from './commands/invoke';
import { listCommand } from './commands/list';
import { transformCommand } from './commands/transform';
import { examplesHelp } from './define-command';
import { writeMessage, writeOutput } from './write-output';

const COMMANDS = [
  transformCommand,
  checkCommand,
  explainCommand,
  graphCommand,
  diffCommand,
  adoptCommand,
  listCommand,
  invokeCommand,
  eventCommand,
];

export function createProgram(): Command {
  const program = new Command('connector-macro')
    .description('See the permissions that connectors grant, before deploying. Works offline.')
    .version(version)
    .showHelpAfterError('Add --help for usage.')
    .configureOutput({ writeOut: writeOutput, writeErr: writeMessage })
    .exitOverride();
  for (const command of COMMANDS) program.addCommand(command.copyInheritedSettings(program));
  program.addHelpText(
    'after',
    examplesHelp(['check template.yaml', 'explain template.yaml', 'transform template.yaml -o processed.yaml']),
  );
  return program.addHelpText('after', '\nExit status: 0, or 1 for input with errors, or 2 for a wrong call.');
}
