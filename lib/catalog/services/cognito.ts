import { allow, FUNCTION, regional } from '../terms';
import type { Service } from '../types';

const USER_POOL = 'AWS::Cognito::UserPool';
const READ = 'AdminGetUser AdminListGroupsForUser DescribeUserPool GetGroup ListGroups ListUsers ListUsersInGroup';
const WRITE = `AdminAddUserToGroup AdminConfirmSignUp AdminCreateUser AdminDeleteUser AdminDeleteUserAttributes
  AdminDisableUser AdminEnableUser AdminRemoveUserFromGroup AdminResetUserPassword AdminSetUserPassword
  AdminUpdateUserAttributes AdminUserGlobalSignOut`;

export const cognito: Service = {
  kinds: [
    {
      type: USER_POOL,
      label: 'user pool',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: regional('cognito-idp', 'userpool/%{Name}'),
      maxNameLength: 55,
      permissions: {
        Read: { means: 'look up users and groups', statements: [allow('cognito-idp', READ)] },
        Write: {
          means: 'create, change and delete users, their passwords and their memberships',
          statements: [allow('cognito-idp', WRITE)],
        },
      },
    },
  ],
  pairs: [{ source: USER_POOL, destination: FUNCTION, service: 'cognito-idp.amazonaws.com' }],
};
