import { FUNCTION, regional } from '../terms';
import type { Service } from '../types';

const TOPIC_RULE = 'AWS::IoT::TopicRule';

export const iot: Service = {
  kinds: [
    {
      type: TOPIC_RULE,
      label: 'IoT rule',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: regional('iot', 'rule/%{Name}'),
      nameProperty: 'RuleName',
      maxNameLength: 128,
    },
  ],
  pairs: [{ source: TOPIC_RULE, destination: FUNCTION, service: 'iot.amazonaws.com' }],
};
