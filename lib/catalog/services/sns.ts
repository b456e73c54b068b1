import { allow, ENCRYPT, FUNCTION, QUEUE, regional, TOPIC } from '../terms';
import type { Service } from '../types';

export const sns: Service = {
  kinds: [
    {
      type: TOPIC,
      label: 'topic',
      returns: { Arn: 'Ref', Name: 'TopicName' },
      arn: regional('sns', '%{Name}'),
      notInName: ':',
      nameProperty: 'TopicName',
      key: { service: 'sns', path: 'KmsMasterKeyId' },
      receives: { policy: 'topic', action: 'sns:Publish' },
      permissions: { Write: { means: 'publish messages', statements: [allow('sns', 'Publish')], keyActions: ENCRYPT } },
    },
  ],
  pairs: [FUNCTION, QUEUE].map((destination) => ({
    source: TOPIC,
    destination,
    service: 'sns.amazonaws.com',
    inSam: true,
  })),
};
