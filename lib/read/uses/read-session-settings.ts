import { CLUSTER, SESSION_SETTINGS } from '../../catalog/reaches/containers';
import { TASK_DEFINITION } from '../../catalog/terms';
import { flatMap } from '../../support/collections';
import { both } from '../../support/conditions/guard';
import { branchesAt, rootBranch } from '../template/catalog-paths';
import { statedUses } from './stated-uses';
import type { Use, UseReader } from './use';

/** A service that allows ECS Exec needs, for its tasks, the key and the logs that its cluster sets for sessions. */
export const readSessionSettings: UseReader = (service, { catalog, locator, texts }) => {
  const { TaskDefinition } = service.properties;
  if (TaskDefinition === undefined) return [];

  const clusters = branchesAt(rootBranch(service.properties), '[EnableExecuteCommand=true].Cluster', texts);
  return flatMap(clusters, ({ value, path, guard }) => {
    const cluster = locator.locate(value, catalog.kindOf(CLUSTER)).resource;
    const stated = cluster ? flatMap(SESSION_SETTINGS, (spec) => statedUses(cluster, spec, texts)) : [];

    return stated.map(
      (use): Use => ({
        ...use,
        resource: service,
        path,
        label: 'EnableExecuteCommand',
        guard: both(guard, both(use.guard, use.resource.guard)),
        actor: { value: TaskDefinition, type: TASK_DEFINITION },
      }),
    );
  });
};
