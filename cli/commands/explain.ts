import type { GrantDescription } from '../../lib';
import { defineCommand, TEMPLATE_OPERAND } from '../define-command';
import { unknownName } from '../failure';
import { type Loaded, loadTemplate } from '../load';
import { type TemplateOptions, templateOptions } from '../options';
import { accessLines } from '../render/access';
import { asJson, asText, noColour, type Paint, painterFor, plain, table } from '../render/terminal';
import { writeOutput } from '../write-output';

export const explainCommand = defineCommand({
  name: 'explain',
  description: 'show who may do what to what, and why',
  operands: { ...TEMPLATE_OPERAND, '[id]': 'only the grants of this resource, connector or generated policy' },
  options: templateOptions(['text', 'json']),
  examples: ['explain template.yaml', 'explain template.yaml Worker --format json'],
  run,
});

async function run(file: string, id: string | undefined, options: TemplateOptions) {
  const loaded = await loadTemplate(file, options);
  const grants = id === undefined ? loaded.describe() : grantsOf(id, loaded);
  const paint = options.output ? noColour : painterFor(process.stdout);
  writeOutput(options.format === 'json' ? asJson(grants) : asText(linesOf(grants, paint)), options.output);
}

function grantsOf(id: string, { describe, analysis }: Loaded): GrantDescription[] {
  const namesIn = ({ connector, policy, principal, source, destination, statements }: GrantDescription) => [
    connector,
    policy,
    principal.name,
    ...[source, destination].map(({ name, isOutside }) => (isOutside ? name : name.replace(/[:/].*/s, ''))),
    ...statements.flatMap(({ resources }) => resources.flatMap((resource) => /^\$\{(\w+)/.exec(resource)?.[1] ?? [])),
  ];
  const all = describe();
  const known = new Set([
    ...all.flatMap(namesIn),
    ...(analysis?.context.stack.ids() ?? []),
    ...(analysis?.plan?.connectors.keys() ?? []),
  ]);
  if (known.has(id)) return all.filter((grant) => namesIn(grant).includes(id));
  throw unknownName('the template has no resource or connector', id, known);
}

function linesOf(grants: GrantDescription[], paint: Paint): string[] {
  if (grants.length === 0) return ['No grants.'];
  const rows = grants.map((grant, index) => [
    String(index + 1),
    whoIn(grant),
    grant.permissions.join(', '),
    grant.target.name,
    grant.condition ?? 'always',
    grant.connector,
    grant.policy,
  ]);
  const details = grants.flatMap((grant, index) => [
    '',
    paint('bold', plain(`${index + 1}. ${whoIn(grant)} -> ${grant.target.name} (${grant.target.label})`)),
    ...grant.statements.flatMap((statement) => [
      ...accessLines(statement, '   '),
      ...(statement.condition === grant.condition ? [] : [`   when  ${plain(statement.condition ?? '')}`]),
      ...(statement.reason ? [paint('dim', `   for   ${plain(statement.reason)}`)] : []),
    ]),
    ...grant.notes.map((note) => paint('dim', `   note  ${plain(note)}`)),
  ]);
  return [...table(['#', 'WHO', 'MAY', 'ON', 'WHEN', 'CONNECTOR', 'POLICY'], rows, paint), ...details];
}

function whoIn({ principal, source, destination, target }: GrantDescription): string {
  const actor = target.name === destination.name ? source : destination;
  return actor.name === principal.name ? actor.name : `${actor.name} (${principal.name})`;
}
