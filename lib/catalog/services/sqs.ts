import { allow, DECRYPT, ENCRYPT, FUNCTION, PIPE, QUEUE, regional } from '../terms';
import type { Permission, Service } from '../types';

const receive: Permission = {
  means: 'receive messages',
  statements: [allow('sqs', 'ReceiveMessage GetQueueAttributes')],
  keyActions: DECRYPT,
};

const consume: Permission = {
  means: 'receive, delay and delete messages',
  statements: [allow('sqs', 'ReceiveMessage DeleteMessage ChangeMessageVisibility GetQueueAttributes GetQueueUrl')],
  keyActions: DECRYPT,
};

export const sqs: Service = {
  kinds: [
    {
      type: QUEUE,
      label: 'queue',
      returns: { Arn: 'Arn', Name: 'QueueName', QueueUrl: 'Ref' },
      arn: regional('sqs', '%{Name}'),
      urls: [
        'https://sqs.%{Region}.${AWS::URLSuffix}/%{Account}/%{Name}',
        'https://%{Region}.queue.${AWS::URLSuffix}/%{Account}/%{Name}',
      ],
      notInName: ':/',
      nameProperty: 'QueueName',
      maxNameLength: 80,
      key: { service: 'sqs', path: 'KmsMasterKeyId' },
      receives: {
        policy: 'single',
        action: 'sqs:SendMessage',
        noun: 'Queue',
        address: 'QueueUrl',
        resourceTypes: [
          { type: 'AWS::SQS::QueuePolicy', property: 'Queues', isList: true },
          { type: 'AWS::SQS::QueueInlinePolicy', property: 'Queue' },
        ],
        quota: { size: 8192, statements: 20 },
        insteadOfKey: 'set SqsManagedSseEnabled',
      },
      permissions: {
        Read: receive,
        Write: {
          means: 'send, delay and delete messages, and purge them all',
          statements: [allow('sqs', 'DeleteMessage SendMessage ChangeMessageVisibility PurgeQueue')],
          keyActions: ENCRYPT,
        },
        Send: {
          means: 'send messages',
          statements: [allow('sqs', 'SendMessage GetQueueAttributes GetQueueUrl')],
          keyActions: ENCRYPT,
        },
        Consume: consume,
      },
    },
  ],
  pairs: [FUNCTION, PIPE].map((destination) => ({
    source: QUEUE,
    destination,
    grantTo: 'destination',
    permissions: {
      // A poller deletes what it has read.
      Write: { means: 'delete messages', statements: [allow('sqs', 'DeleteMessage')], requires: 'Read' },
      Read: { ...receive, requires: 'Write' },
      Consume: consume,
    },
  })),
};
