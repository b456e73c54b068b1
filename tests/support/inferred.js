import { build, refuse } from './macro';

const INFER = { Infer: true };

/** Cases share their resources, and under `Infer` a role with no trust policy is reported where nothing names it. */
export function withTrustForIdleRoles(resources) {
  const isIdle = ([id, { Type, Properties, ...attributes }]) =>
    Type === 'AWS::IAM::Role' &&
    Object.keys({ ...Properties, ...attributes }).length === 0 &&
    !new RegExp(`["{]${id}["}.]`).test(JSON.stringify(Object.values(resources)));
  const idle = Object.entries(resources).filter((entry) => entry[1] && isIdle(entry));
  const Properties = { AssumeRolePolicyDocument: { Statement: [] } };
  return { ...resources, ...Object.fromEntries(idle.map(([id, role]) => [id, { ...role, Properties }])) };
}

/** As `build` and `refuse`, with `Infer` on. */
export const infer = (resources, settings) => build(withTrustForIdleRoles(resources), { params: INFER, ...settings });
export const refuseToInfer = (resources, settings) =>
  refuse(withTrustForIdleRoles(resources), { params: INFER, ...settings });

/** The access of one role or service: for each resource with its conditions, the actions in alphabetical order. */
export function accessOf(who, lines) {
  const found = {};
  for (const line of lines) {
    const [principal, action, ...scope] = line.split(' ');
    if (principal !== who) continue;

    const key = scope.join(' ').replace(/arn:aws:([\w-]+):us-east-1:111122223333:/g, '~$1:');
    found[key] = found[key] ? `${found[key]} ${action}` : action;
  }
  return found;
}

/** `names` is a list of actions of `service`, separated by white space. */
export const actions = (service, names) =>
  names
    .split(/\s+/)
    .sort()
    .map((name) => `${service}:${name}`)
    .join(' ');

export const WRITES_LOGS = actions('logs', 'CreateLogGroup CreateLogStream PutLogEvents');
export const logsOf = (name) => ({ [`~logs:log-group:/aws/lambda/${name}:*`]: WRITES_LOGS });
