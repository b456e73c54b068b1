/** With `macro` or `commands`, only that half runs. Files after `commands` are timed in place of the workloads. */
import { cpus } from 'node:os';
import { benchCommands } from './commands.mjs';

const [half, ...files] = process.argv.slice(2);
if (![undefined, 'macro', 'commands'].includes(half)) throw new Error('Name macro or commands, or nothing for both.');

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
if (half !== 'commands') await import('./macro.mjs');
if (half !== 'macro') benchCommands(files);
