import { SAM_END_KEYS, SAM_PAIRS } from '../../catalog/sam-connectors';
import type { Plan } from '../../emit/plan-output';
import type { Connector } from '../../read/connectors/connector';
import { ownInfer } from '../../read/template/options';
import { CONNECTOR_TYPE, SAM_PREFIX } from '../../read/template/stack';
import type { Connection } from '../../resolve/grants/grant';
import { closestName } from '../../support/diagnostics/closest-name';
import type { Diagnostic, Origin } from '../../support/diagnostics/diagnostic';
import { diagnostic } from '../../support/diagnostics/diagnostic';
import { quote, shorten } from '../../support/diagnostics/wording';
import type { Json } from '../../support/json';
import { asList, asObject, isObject, own } from '../../support/json';
import { isLoop } from '../expand/expand-loops';
import type { Inspection } from '../inspect-template';
import { isCalledInline, LANGUAGE_EXTENSIONS, SAM_TRANSFORM, transformsOf } from '../macro-call';

type Reads = Pick<Inspection, 'expanded' | 'analysis' | 'counts' | 'isLeftToSam'>;

interface NeededTransform {
  transform: string;
  origin: Origin;
  message: string;
}

/** Warns of each transform that the template needs and does not list. The macro itself never sees `Transform`. */
export function missingTransforms(inspection: Reads, macroName: string): Diagnostic[] {
  const { expanded } = inspection;
  const listed = transformsOf(expanded).filter((name) => typeof name === 'string');
  const isListed = (name: string) => listed.includes(name) || (name === macroName && isCalledInline(expanded, name));

  const needs = [needOfLoops(expanded), needOfMacro(inspection, macroName), needOfSam(expanded)];
  const unmet = needs.filter((need) => need !== undefined).filter(({ transform }) => !isListed(transform));
  const line = correctedLine(listed, unmet, macroName);

  // A slip in the macro's name has a warning of its own.
  const isWarnedOf = ({ transform }: NeededTransform) =>
    transform === macroName && listed.some((name) => slipFor(name, [macroName]));
  return unmet
    .filter((need) => !isWarnedOf(need))
    .map(({ origin, message }) => diagnostic('missing-transform', origin, message, `Write Transform: ${line}`));
}

const slipFor = (name: string, names: string[]) => closestName(name.normalize('NFKC'), names);

/** Loops are expanded first and SAM runs last. Any other transform keeps its side of SAM. */
function correctedLine(listed: string[], unmet: NeededTransform[], macroName: string): string {
  const added = unmet.map(({ transform }) => transform);
  // Without brackets, several names are read as one.
  const names = listed.flatMap((name) => name.split(/[\s,]+/)).filter((name) => name && !slipFor(name, added));
  if (added.includes(LANGUAGE_EXTENSIONS)) names.unshift(LANGUAGE_EXTENSIONS);
  if (added.includes(SAM_TRANSFORM)) names.push(SAM_TRANSFORM);
  if (added.includes(macroName))
    names.splice(names.includes(SAM_TRANSFORM) ? names.indexOf(SAM_TRANSFORM) : names.length, 0, macroName);
  return names.length === 1 ? `${names[0]}` : `[${names.join(', ')}]`;
}

function needOfLoops(template: Json): NeededTransform | undefined {
  const key = Object.keys(asObject(own(template, 'Resources'))).find(isLoop);
  const message = `${quote(key)} is a loop, and Transform does not list ${LANGUAGE_EXTENSIONS}, which expands it.`;
  return key ? { transform: LANGUAGE_EXTENSIONS, origin: { path: ['Resources', key] }, message } : undefined;
}

function needOfSam(template: Json): NeededTransform | undefined {
  for (const [id, resource] of Object.entries(asObject(own(template, 'Resources')))) {
    const type = own(resource, 'Type');
    if (typeof type !== 'string' || !type.startsWith(SAM_PREFIX) || slipFor(type, [CONNECTOR_TYPE])) continue;
    const message = `${shorten(type, 100)} is a type of SAM, and Transform does not list SAM.`;
    return { transform: SAM_TRANSFORM, origin: { path: ['Resources', id, 'Type'] }, message };
  }
  return undefined;
}

function needOfMacro({ analysis, isLeftToSam }: Reads, macroName: string): NeededTransform | undefined {
  if (!analysis?.plan) return undefined;
  const { plan, context } = analysis;
  const need = (origin: Origin, what: string) => ({
    transform: macroName,
    origin,
    message: `${what}, and Transform does not list ${macroName}.`,
  });

  const [first] = plan.connectors.values();
  if (first && !isLeftToSam) return need(first.origin, 'The template has connectors');

  const beyond = findBeyondSam(plan);
  if (beyond) return need(beyond.origin, `SAM does not know ${beyond.what}`);
  if (context.options.Infer) return need({ path: ['Metadata', 'ConnectorMacro', 'Infer'] }, 'Infer is on');

  const inferring = Object.keys(context.fragment.resources).find((id) => {
    const resource = context.stack.get(id);
    return resource && ownInfer(resource);
  });
  if (inferring) return need({ path: ['Resources', inferring, 'Metadata', 'ConnectorMacro'] }, 'Infer is on');

  const holder = plan.madeRoles[0]?.holder.id;
  return holder ? need({ path: ['Resources', holder] }, `The role of ${holder} is left out`) : undefined;
}

interface BeyondSam {
  origin: Origin;
  /** What SAM lacks, as a noun. */
  what: string;
}

/** The first thing that the template asks for and SAM's own connectors do not give. */
function findBeyondSam({ connectors, grants }: Pick<Plan, 'connectors' | 'grants'>): BeyondSam | undefined {
  for (const connector of connectors.values()) {
    const what = syntaxBeyondSam(connector);
    if (what) return { origin: connector.origin, what };
  }
  for (const { connection } of grants) {
    const what = connection.cause.kind === 'use' ? undefined : accessBeyondSam(connection);
    if (what) return { origin: connection.cause.origin, what };
  }
  return undefined;
}

function syntaxBeyondSam({ attributes }: Connector): string | undefined {
  if (!isObject(attributes.Properties)) return 'the short form of a connector';

  const { Source, SourceReference, Destination } = attributes.Properties;
  if (Array.isArray(Source)) return 'a list of sources';

  const ends = [Source, SourceReference, ...asList(Destination)].map(asObject);
  const key = ends.flatMap(Object.keys).find((each) => !SAM_END_KEYS.includes(each));
  if (key) return `${key} in an end of a connector`;
  return ends.some(({ Arn, Type }) => Arn !== undefined && Type === undefined) ? 'an Arn without a Type' : undefined;
}

function accessBeyondSam({ source, destination, permissions }: Connection): string | undefined {
  const [from, to] = [source.kind.type, destination.kind.type];
  const given = Object.entries(SAM_PAIRS[from] ?? {}).filter(([, destinations]) => destinations.includes(to));
  const lacking = permissions.find((permission) => !given.some(([name]) => name === permission));
  return lacking && `${lacking} from ${from} to ${to}`;
}
