import { QUEUE, TOPIC } from '../../catalog/terms';
import { flatMap } from '../../support/collections';
import { isObject } from '../../support/json';
import type { PathBranch } from '../template/branches';
import { branchesAt, rootBranch } from '../template/catalog-paths';
import { functionOf } from '../template/intrinsics';
import type { Resource } from '../template/stack';
import type { Texts } from '../template/texts';
import type { Use, UseContext } from './use';

const KEY = 'deadLetterTargetArn';
const IN_TEXT = new RegExp(`"${KEY}"\\s*:\\s*"([^"]+)"`);

/** A subscription's dead-letter queue. Its `RedrivePolicy` may be a map, or that map as JSON text. */
export function readRedrive(resource: Resource, { texts }: Pick<UseContext, 'texts'>): Use[] {
  const { TopicArn, RedrivePolicy } = resource.properties;
  if (TopicArn === undefined || RedrivePolicy === undefined) return [];

  const policies = branchesAt(rootBranch(resource.properties), 'RedrivePolicy', texts);
  return flatMap(policies, (policy) => queuesIn(policy, texts)).map(({ value, path, guard }) => ({
    resource,
    path,
    label: 'RedrivePolicy',
    guard,
    actor: { value: TopicArn, type: TOPIC },
    target: value,
    reaches: [{ type: QUEUE, pushes: true }],
  }));
}

function queuesIn(policy: PathBranch, texts: Texts): PathBranch[] {
  if (isObject(policy.value) && !functionOf(policy.value)) return branchesAt(policy, KEY, texts);

  const arn = IN_TEXT.exec(texts.flatten(policy.value))?.[1];
  return arn === undefined ? [] : [{ ...policy, value: texts.expression(arn) }];
}
