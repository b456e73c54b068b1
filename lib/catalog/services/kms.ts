import { allow, regional } from '../terms';
import type { Service } from '../types';

export const kms: Service = {
  kinds: [
    {
      type: 'AWS::KMS::Key',
      label: 'key',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: regional('kms', 'key/%{Name}'),
      notInName: '/',
      maxNameLength: 36,
      permissions: {
        Read: { means: 'decrypt with it', statements: [allow('kms', 'Decrypt')] },
        Write: {
          means: 'encrypt and make data keys with it',
          statements: [allow('kms', 'Encrypt GenerateDataKey GenerateDataKeyWithoutPlaintext')],
        },
      },
    },
  ],
};
