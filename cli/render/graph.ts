import type { EndDescription, GrantDescription } from '../../lib';
import { actorOf, baseName, isOwnNeed, isTrust } from '../../lib/inspect/explain/select-grants';
import { groupBy, type NonEmpty, remember } from '../../lib/support/collections';
import { shorten } from '../../lib/support/diagnostics/wording';
import { authorOf, callsIn, gistOf, isNarrowed, shortName } from './access-words';
import { plain } from './terminal';

export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export interface GraphNode {
  /** The graph's own, so that no name from the template is read as syntax. */
  id: string;
  name: string;
  lines: string[];
  family: Family;
  isOutside: boolean;
  isFocus?: boolean;
}

type Family = 'compute' | 'workflow' | 'storage' | 'messaging' | 'entry' | 'secret' | 'identity' | 'other';

export interface GraphEdge {
  from: string;
  to: string;
  lines: string[];
  kind: 'connector' | 'inferred' | 'hand-written' | 'denial' | 'role';
  isConditional: boolean;
}

const MAX_ACTIONS = 2;
const asLabel = (text: string) => plain(shorten(text, 200));

export function graphOf(grants: GrantDescription[]): Graph {
  const nodes = new Map<string, GraphNode>();
  const nodeOf = (named: EndDescription) => {
    const end = named.partOf ?? named;
    return remember(nodes, JSON.stringify([baseName(end), end.isOutside && end.label]), () => ({
      id: `n${nodes.size}`,
      name: baseName(end),
      lines: [shortName(baseName(end)), end.label].map(asLabel),
      family: familyOf(end),
      isOutside: end.isOutside,
    }));
  };

  const drawn = groupBy(grants.filter(isDrawn), (grant) => (standsInNode(grant) ? 'node' : 'edge'));
  const arrows = groupBy(drawn.get('edge') ?? [], (grant) =>
    JSON.stringify([
      nodeOf(grant.source).id,
      nodeOf(grant.destination).id,
      kindOf(grant),
      grant.isImplicit,
      grant.condition,
    ]),
  );
  const edges = [...arrows.values()].map((same) => edgeOf(same, nodeOf));

  for (const grant of drawn.get('node') ?? []) {
    const { lines } = nodeOf(actorOf(grant));
    const line = asLabel(lineInNode(grant));
    if (!lines.includes(line)) lines.push(line);
  }
  edges.push(...sharedRoleEdges(grants.filter(isDrawn), nodeOf));
  return { nodes: [...nodes.values()], edges };
}

/** That a hand-written role trusts a service is the rule, and shows nothing. */
const isDrawn = (grant: GrantDescription) =>
  !(grant.origin === 'hand-written' && isTrust(grant) && grant.principal.type === 'service');

const isMacrosTrust = (grant: GrantDescription) => grant.origin !== 'hand-written' && isTrust(grant);

/** Nearly every role has some access to `*`, and arrows to one node for that would hide all others. */
function standsInNode(grant: GrantDescription): boolean {
  return isMacrosTrust(grant) || ['*', '?'].includes(grant.target.name) || isOwnNeed(grant);
}

function lineInNode(grant: GrantDescription): string {
  const { origin, target, calledFor = [], condition } = grant;
  const known = [actorOf(grant).name];
  const when = condition ? ` (if ${condition})` : '';
  if (origin === 'made-role') return `made ${callsIn(calledFor, known)}: ${target.name}`;
  if (isMacrosTrust(grant)) return `inferred trust for ${callsIn(calledFor, known)}: ${target.name}${when}`;
  if (origin === 'inferred') {
    return `inferred: ${callsIn(calledFor, known, MAX_ACTIONS)}, on ${target.name === '*' ? '*' : `its ${target.label}`}${when}`;
  }

  const reach = target.name === '*' && !grant.isPredefined && grant.statements.length > 0 ? ' on *' : '';
  return `${origin === 'connector' ? '' : `${authorOf(grant)}: `}${gistOf(grant, MAX_ACTIONS)}${reach}${when}`;
}

function kindOf({ origin, statements, denials }: GrantDescription): GraphEdge['kind'] {
  if (denials && statements.length === 0) return 'denial';
  return origin === 'made-role' ? 'role' : origin;
}

function edgeOf(same: NonEmpty<GrantDescription>, nodeOf: (end: EndDescription) => GraphNode): GraphEdge {
  const [first] = same;
  const { origin, source, destination, condition } = first;
  const partOf = ({ target }: GrantDescription) =>
    target.partOf ? `on ${target.name}` : target.name.slice(baseName(target).length);
  const gists = same.map((grant) =>
    `${gistOf(grant, origin === 'inferred' ? 1 : MAX_ACTIONS)} ${partOf(grant)}`.trim(),
  );
  const calls = same.flatMap(({ calledFor = [] }) => calledFor);

  const lines = [
    [...new Set(gists)].join(', ') + (condition ? ` (if ${condition})` : ''),
    ...(origin === 'inferred' ? [`inferred: ${callsIn(calls, [source.name], MAX_ACTIONS)}`] : []),
    ...(origin === 'hand-written' ? [authorOf(first) + (same.every(isNarrowed) ? ', with a condition' : '')] : []),
  ];
  const ends = { from: nodeOf(source).id, to: nodeOf(destination).id };
  return { ...ends, lines: lines.map(asLabel), kind: kindOf(first), isConditional: !!condition };
}

/** The arrows of a shared role start at the role, so its users lead to it. */
function sharedRoleEdges(grants: GrantDescription[], nodeOf: (end: EndDescription) => GraphNode): GraphEdge[] {
  const ofRoles = grants.filter((grant) => grant.principal.usedBy && actorOf(grant).name === grant.principal.name);

  return [...groupBy(ofRoles, ({ principal }) => principal.name).values()].flatMap(([grant]) =>
    (grant.principal.usedBy ?? []).map((user) => ({
      from: nodeOf(user).id,
      to: nodeOf(actorOf(grant)).id,
      lines: ['acts with'],
      kind: 'role' as const,
      isConditional: false,
    })),
  );
}

/** Tried in turn on a type without its `AWS::`. */
const TYPES: [Family, RegExp][] = [
  ['entry', /^(ApiGateway|AppSync|CloudFront|ElasticLoadBalancing|Cognito|Lambda::Url|Serverless::\w*Api$)/],
  ['compute', /^(Lambda|ECS|EC2::Instance|Batch|CodeBuild|AppRunner|Glue::Job|Serverless::Function)/],
  ['workflow', /^(StepFunctions|Pipes|Scheduler|CodePipeline|Events::Rule|IoT::TopicRule|Serverless::StateMachine)/],
  ['messaging', /^(SQS|SNS|Events|Kinesis|MSK|AmazonMQ|SES)/],
  ['secret', /^(SecretsManager|KMS|SSM|AppConfig)/],
  ['storage', /^(S3|DynamoDB|RDS|DocDB|DSQL|EFS|ECR|Logs|OpenSearch|Timestream|Glue|Serverless::SimpleTable)/],
  ['identity', /^IAM/],
];

function familyOf({ type, label }: EndDescription): Family {
  if (type === '' && ['service', 'principal', 'user', 'group'].includes(label)) return 'identity';
  return TYPES.find(([, pattern]) => pattern.test(type.replace(/^AWS::/, '')))?.[0] ?? 'other';
}

/** The nodes within `depth` arrows of the named one, in either direction, and the arrows that lead to them. */
export function neighbourhoodOf({ nodes, edges }: Graph, name: string, depth: number): Graph {
  const focus = new Set(nodes.filter((node) => node.name === name).map(({ id }) => id));
  const reached = new Set(focus);
  const walked = new Set<GraphEdge>();
  const walk = (next: GraphEdge[]) => {
    for (const edge of next) {
      walked.add(edge);
      reached.add(edge.from).add(edge.to);
    }
  };

  for (let step = 0; step < Math.min(depth, nodes.length); step++) {
    // A shared role is no step of its own: its access is that of the resource which acts with it.
    walk(edges.filter(({ kind, from }) => kind === 'role' && reached.has(from)));
    walk(edges.filter(({ from, to }) => reached.has(from) || reached.has(to)));
  }
  const acting = new Set([...walked].filter(({ to }) => focus.has(to)).map(({ from }) => from));
  walk(edges.filter(({ kind, to }) => kind === 'role' && acting.has(to)));

  return {
    nodes: nodes.filter(({ id }) => reached.has(id)).map((node) => ({ ...node, isFocus: focus.has(node.id) })),
    edges: edges.filter((edge) => walked.has(edge)),
  };
}
