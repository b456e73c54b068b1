import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { Option } from 'commander';
import type { Catalog } from '../../lib/catalog/catalog';
import { NESTING } from '../../lib/catalog/iam/access-properties';
import { SAM_OPTIONS, withoutFunctionQualifiers } from '../../lib/inspect/diff/as-sam-deploys';
import type { Compared } from '../../lib/inspect/diff/compare-stacks';
import { compareStacks } from '../../lib/inspect/diff/compare-stacks';
import { inspectTemplate } from '../../lib/inspect/inspect-template';
import { macroCallFor } from '../../lib/inspect/macro-call';
import { asObject, own } from '../../lib/support/json';
import { defineCommand } from '../define-command';
import { EXIT } from '../failure';
import { FilesBeside } from '../files-beside';
import { folderOf } from '../input-file';
import { checkParameterNames, type InputFile, loadCatalog, readOrFail, transformOrFail } from '../load';
import { settingsOf, type TemplateOptions, templateOptions } from '../options';
import { formatFor } from '../output-format';
import { addDifference } from '../render/diff';
import { Page } from '../render/page';
import { asJson } from '../render/terminal';
import { writeOutput } from '../write-output';

interface DiffOptions extends TemplateOptions {
  failOnClear?: boolean;
}

export const diffCommand = defineCommand({
  name: 'diff',
  description: 'show the access that an update gains and loses, and what it clears or interrupts on the way',
  operands: { '<old>': 'the template as deployed, or - for standard input', '<new>': 'the template to deploy' },
  options: [
    new Option('--fail-on-clear', 'exit with 1 if a policy would be cleared or replaced'),
    ...templateOptions(['text', 'json']),
  ],
  examples: ['diff old.yaml new.yaml', 'diff <(git show main:template.yaml) template.yaml --fail-on-clear'],
  run,
});

async function run(oldFile: string, newFile: string, options: DiffOptions): Promise<void> {
  const format = formatFor(options, { '.txt': 'text', '.json': 'json' }, 'text');
  const catalog = await loadCatalog(options.profiles);
  const [before, after] = [await readOrFail(oldFile), await readOrFail(newFile)];
  checkParameterNames(options, [before, after]);

  const difference = compareStacks(
    asDeployed(before, options, catalog, false),
    asDeployed(after, options, catalog, true),
  );
  if (options.failOnClear && difference.cleared.length > 0) process.exitCode = EXIT.invalid;
  if (format === 'json') return writeOutput(asJson(difference), options.output);

  const page = Page.for(options.output);
  addDifference(page, difference);
  writeOutput(page.toString(), options.output);
}

function asDeployed(input: InputFile, options: DiffOptions, catalog: Catalog, showsWarnings: boolean): Compared {
  const { isLeftToSam } = macroCallFor(input.document.value, {}, options.macroName);
  const overrides = { ...(isLeftToSam && SAM_OPTIONS), FailOnWarnings: false };
  const loaded = transformOrFail(input, { ...settingsOf(options), options: overrides }, catalog, showsWarnings);

  const asSamReads = isLeftToSam ? withoutFunctionQualifiers(loaded) : loaded.expanded;
  const nestedAt = (location: string) => nestedContent(input.file, location);
  if (asSamReads === loaded.expanded) return { ...loaded, nestedAt };
  const again = inspectTemplate(asSamReads, loaded.settings, catalog);
  return { ...(again.template ? again : loaded), settings: loaded.settings, nestedAt };
}

/** What the template of a nested stack says, with those that it nests in turn. Nothing where it is no local file. */
function nestedContent(parent: string, location: string, seen: string[] = []): string | undefined {
  const files = new FilesBeside(folderOf(parent));
  files.get(location);
  const child = files.parsed.get(location);
  if (!child || seen.includes(resolve(child.file))) return undefined;

  const { value } = child.document;
  const inner = Object.values(asObject(own(value, 'Resources'))).map((resource) => {
    const property = String(own(own(NESTING, String(own(resource, 'Type'))), 'location'));
    const next = own(own(resource, 'Properties'), property);
    return typeof next === 'string' ? nestedContent(child.file, next, [...seen, resolve(child.file)]) : undefined;
  });
  return createHash('sha256')
    .update(JSON.stringify([value, inner]))
    .digest('hex');
}
