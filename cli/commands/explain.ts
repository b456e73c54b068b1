import { Option } from 'commander';
import type { GrantDescription } from '../../lib';
import { describeStack } from '../../lib/inspect/explain/describe-stack';
import { groupByActor, isTrust, namesIn, selectGrants } from '../../lib/inspect/explain/select-grants';
import { wildcardsOver } from '../../lib/inspect/explain/wildcards-over';
import { Deployment } from '../../lib/inspect/iam/deployment';
import { groupBy } from '../../lib/support/collections';
import { counted } from '../../lib/support/diagnostics/wording';
import { defineCommand, TEMPLATE_OPERAND } from '../define-command';
import { unknownName } from '../failure';
import { type Loaded, loadTemplate } from '../load';
import { type TemplateOptions, templateOptions } from '../options';
import { formatFor } from '../output-format';
import { listed } from '../render/access';
import { authorOf } from '../render/access-words';
import { addFullView, addSummaryView } from '../render/explain';
import { Page } from '../render/page';
import { asJson } from '../render/terminal';
import { writeOutput } from '../write-output';

interface ExplainOptions extends TemplateOptions {
  summary?: boolean;
  full?: boolean;
}

/** Past this many grants, their statements fill more screens than anyone reads. */
const MOST_IN_FULL = 30;

export const explainCommand = defineCommand({
  name: 'explain',
  description: 'show who may do what to what, and why',
  operands: { ...TEMPLATE_OPERAND, '[id]': 'only the grants of this resource, connector or policy' },
  options: [
    new Option('--summary', `a line for each resource reached (default past ${MOST_IN_FULL} grants)`).conflicts('full'),
    new Option('--full', "every statement, also of AWS's managed and default policies"),
    ...templateOptions(['text', 'json']),
  ],
  examples: ['explain template.yaml --summary', 'explain template.yaml Worker', 'explain template.yaml --format json'],
  run,
});

async function run(file: string, id: string | undefined, options: ExplainOptions) {
  const format = formatFor(options, { '.txt': 'text', '.json': 'json' }, 'text');
  const loaded = await loadTemplate(file, options);
  const stack = describeStack(loaded.analysis);
  const selected = id === undefined ? stack.grants : grantsOf(id, stack.grants, loaded);
  if (format === 'json') return writeOutput(asJson(selected), options.output);

  // Nearly every topic and key has the same default policy, which would bury the rest.
  const defaults = id !== undefined ? selectGrants(stack.defaults(), id) : options.full ? stack.defaults() : [];
  const grants = [...selected, ...defaults];
  const page = Page.for(options.output);
  const deployment = id === undefined ? undefined : Deployment.of(loaded, loaded.settings);
  const wildcards = id !== undefined && deployment ? wildcardsOver(id, deployment) : [];
  if (grants.length > 0) addGrants(page, grants, id !== undefined, options);
  else page.add('', wildcards.length > 0 ? `No grant names ${id}.` : 'No grants.');
  if (wildcards.length > 0)
    page.add('', `A wildcard may also let these reach ${id}: ${listed(wildcards, 5)}.`, 'yellow');

  const strangers = stack.usersOfOutsideRoles.filter((user) => id === undefined || user === id);
  if (strangers.length > 0)
    page.add(
      '',
      `Not shown: the other access of ${listed(strangers, 5)}, whose role is not in the template.`,
      'yellow',
    );
  writeOutput(page.toString(), options.output);
}

function grantsOf(id: string, all: GrantDescription[], { analysis }: Loaded): GrantDescription[] {
  const known = new Set([
    ...all.flatMap(namesIn),
    ...(analysis?.context.stack.ids() ?? []),
    ...(analysis?.plan?.connectors.keys() ?? []),
  ]);
  if (known.has(id)) return selectGrants(all, id);
  throw unknownName('the template has no resource or connector', id, known);
}

function addGrants(
  page: Page,
  grants: GrantDescription[],
  isSelection: boolean,
  { summary, full }: ExplainOptions,
): void {
  const given = grants.filter((grant) => !isTrust(grant));
  const isLong = given.length > MOST_IN_FULL && !isSelection && !full;
  if (summary || isLong) addSummaryView(page, groupByActor(grants));
  else addFullView(page, groupByActor(grants), !full);

  page.skipLine();
  page.add('', tallyOf(given, grants), 'dim');
  if (isLong && !summary)
    page.add('', 'This is a summary. Name a resource or add --full to see the statements.', 'dim');
}

function tallyOf(given: GrantDescription[], all: GrantDescription[]): string {
  const byOrigin = groupBy(given, (grant) => {
    if (grant.origin === 'hand-written') return authorOf(grant);
    return grant.origin === 'connector' ? 'from connectors' : grant.origin;
  });
  const parts = [...byOrigin].map(([words, same]) => `${same.length} ${words}`);
  const made = new Set(all.filter(({ origin }) => origin === 'made-role').map(({ policy }) => policy)).size;
  const unread = all.filter(({ unread }) => unread !== undefined).length;

  return [
    `${counted(given.length, 'grant')}${parts.length > 0 ? `: ${parts.join(', ')}` : ''}.`,
    made > 0 && `The macro makes ${counted(made, 'role')}.`,
    unread > 0 && `${unread} ${unread === 1 ? 'policy was' : 'policies were'} not read in full.`,
  ]
    .filter(Boolean)
    .join(' ');
}
