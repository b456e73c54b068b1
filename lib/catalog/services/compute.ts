import type { Service } from '../types';

/** Services that only run code under a role. */
export const compute: Service = {
  kinds: [
    {
      type: 'AWS::AppRunner::Service',
      label: 'App Runner service',
      roles: [{ path: 'InstanceConfiguration.InstanceRoleArn' }],
    },
    {
      type: 'AWS::Batch::JobDefinition',
      label: 'Batch job definition',
      roles: [
        'ContainerProperties.JobRoleArn',
        'EcsProperties.TaskProperties.*.TaskRoleArn',
        'NodeProperties.NodeRangeProperties.*.Container.JobRoleArn',
        'NodeProperties.NodeRangeProperties.*.EcsProperties.TaskProperties.*.TaskRoleArn',
      ].map((path) => ({ path, takes: 'either' })),
    },
    { type: 'AWS::CodeBuild::Project', label: 'CodeBuild project', roles: [{ path: 'ServiceRole', takes: 'either' }] },
    { type: 'AWS::Glue::Job', label: 'Glue job', roles: [{ path: 'Role', takes: 'either' }] },
  ],
};
