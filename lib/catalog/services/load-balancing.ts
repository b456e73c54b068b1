import { FUNCTION, regional } from '../terms';
import type { Service } from '../types';

const TARGET_GROUP = 'AWS::ElasticLoadBalancingV2::TargetGroup';

export const loadBalancing: Service = {
  kinds: [
    {
      type: TARGET_GROUP,
      label: 'target group',
      returns: { Arn: 'Ref', Name: 'TargetGroupName' },
      arn: regional('elasticloadbalancing', 'targetgroup/%{Name}/*'),
      notInName: '/',
      nameProperty: 'Name',
      maxNameLength: 32,
      check: { to: ['Targets.*.Id'] },
    },
  ],
  pairs: [{ source: TARGET_GROUP, destination: FUNCTION, service: 'elasticloadbalancing.amazonaws.com' }],
};
