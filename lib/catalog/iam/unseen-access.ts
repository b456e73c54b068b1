/** Where a use may work although no policy of the template allows it, so that `check` must not warn. */

import { PIPE } from '../terms';

/** Inference grants these uses to be safe, but AWS's guides do not say that the role needs them. By type and property. */
export const UNVERIFIED_USES = new Map([[PIPE, ['LogConfiguration', 'KmsKeyIdentifier']]]);

/** CloudWatch Logs uses a group's key as itself, and writers have long worked without access to it. */
export const USE_THEIR_KEYS_THEMSELVES = ['logs'];

/** It adds itself to the policy of a bucket, if whoever deploys the stack may change that. */
export const LETS_ITSELF_IN = 'delivery.logs.amazonaws.com';

/** Before load balancers had a service principal, a policy named an account of AWS's for each region. */
export const ALSO_GOES_BY_ACCOUNT = 'logdelivery.elasticloadbalancing.amazonaws.com';

/** With this `AccessControl`, a bucket takes logs without a policy. */
export const LOG_DELIVERY_ACL = 'LogDeliveryWrite';

/** One state may write one bucket and read another, so these actions say nothing about its other grants. */
export const FOR_ONE_TARGET = ['s3:*', 'kms:*'];

/** The type of a module of CloudFormation's registry, which stands for resources that the template does not show. */
export const isModule = (type: string): boolean => type.endsWith('::MODULE');
