import { allow, regional } from '../terms';
import type { Service } from '../types';

export const ses: Service = {
  kinds: [
    {
      type: 'AWS::SES::EmailIdentity',
      label: 'email identity',
      returns: { Name: 'Ref' },
      arn: regional('ses', 'identity/%{Name}'),
      nameProperty: 'EmailIdentity',
      permissions: { Write: { means: 'send mail from it', statements: [allow('ses', 'SendEmail SendRawEmail')] } },
    },
  ],
};
