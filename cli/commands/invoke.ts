import { Command } from 'commander';
import { writeJson } from '../../documents/write-json';
import { createHandler } from '../../handler/create-handler';
import { asObject, isObject, type JsonObject } from '../../lib/json';
import { EXIT } from '../failure';
import { loadCatalog, readOrFail } from '../load';
import { outputOption, parameterOption, profilesOption, withExamples } from '../options';
import { asText, plain } from '../render/terminal';
import { writeOutput } from '../write-output';

export function invokeCommand(): Command {
  const command = new Command('invoke')
    .description("run a macro event through the Lambda handler, and print the handler's response")
    .argument('<event>', 'a macro event, or - for standard input')
    .addOption(outputOption())
    .addOption(profilesOption())
    .addOption(parameterOption())
    .action(run);
  return withExamples(command, 'invoke events/plain-stack.json', 'event template.yaml | connector-macro invoke -');
}

async function run(
  file: string,
  options: { output?: string; profiles?: string; parameter?: JsonObject },
): Promise<void> {
  const catalog = await loadCatalog(options.profiles);
  const { value, sources } = (await readOrFail(file)).document;
  const overridden = (event: JsonObject) => ({ ...asObject(event.templateParameterValues), ...options.parameter });
  const event = options.parameter && isObject(value) ? { ...value, templateParameterValues: overridden(value) } : value;
  const handler = createHandler(
    async () => ({ catalog, diagnostics: [] }),
    (line) => process.stderr.write(line),
  );
  const response = await handler(event);
  writeOutput(writeJson({ ...response }, sources), options.output);
  if (response.errorMessage === undefined) return;
  process.stderr.write(asText(response.errorMessage.split('\n').map(plain)));
  process.exitCode = EXIT.invalid;
}
