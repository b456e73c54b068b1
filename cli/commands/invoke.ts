import { writeJson } from '../../documents/write-json';
import { createHandler } from '../../handler/create-handler';
import { asObject, isObject, type JsonObject } from '../../lib/support/json';
import { defineCommand } from '../define-command';
import { EXIT } from '../failure';
import { FilesBeside } from '../files-beside';
import { folderOf } from '../input-file';
import { loadCatalog, readOrFail } from '../load';
import { DOCUMENT, OUTPUT, PARAMETER, PROFILES, type TemplateOptions } from '../options';
import { asText, plain } from '../render/terminal';
import { writeMessage, writeOutput } from '../write-output';

export const invokeCommand = defineCommand({
  name: 'invoke',
  description: "run a macro event through the Lambda handler, and print the handler's response",
  operands: { '<event>': 'a macro event, or - for standard input' },
  options: [OUTPUT, PROFILES, PARAMETER, DOCUMENT],
  examples: ['invoke events/plain-stack.json', 'event template.yaml | connector-macro invoke -'],
  run,
});

async function run(file: string, options: TemplateOptions): Promise<void> {
  const catalog = await loadCatalog(options.profiles);
  const { value, sources } = (await readOrFail(file)).document;
  const overridden = (event: JsonObject) => ({ ...asObject(event.templateParameterValues), ...options.parameter });
  const event = options.parameter && isObject(value) ? { ...value, templateParameterValues: overridden(value) } : value;
  const documents = new FilesBeside(folderOf(file), options.document);
  const handler = createHandler(
    { catalog: async () => ({ catalog, diagnostics: [] }), documents: async () => documents },
    writeMessage,
  );
  const response = await handler(event);
  writeOutput(writeJson({ ...response }, sources), options.output);
  if (response.errorMessage === undefined) return;
  writeMessage(asText(response.errorMessage.split('\n').map(plain)));
  process.exitCode = EXIT.invalid;
}
