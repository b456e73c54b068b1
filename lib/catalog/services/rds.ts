import { allow, regional } from '../terms';
import type { Service } from '../types';

const RUN_SQL = 'BatchExecuteStatement BeginTransaction CommitTransaction ExecuteStatement RollbackTransaction';

export const rds: Service = {
  kinds: [
    {
      type: 'AWS::RDS::DBCluster',
      label: 'Aurora cluster',
      returns: { Arn: 'DBClusterArn', Name: 'Ref' },
      arn: regional('rds', 'cluster:%{Name}'),
      nameProperty: 'DBClusterIdentifier',
      maxNameLength: 63,
      // IAM cannot tell a SELECT from an UPDATE, so there is no Read.
      permissions: {
        Write: {
          means: 'run SQL through the Data API, as the user of a secret that it may Read',
          statements: [allow('rds-data', RUN_SQL)],
        },
      },
    },
  ],
};
