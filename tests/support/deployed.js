import { Deployment } from '../../lib/inspect/iam/deployment';
import { inspectTemplate } from '../../lib/inspect/inspect-template';
import { templateOf } from './builders';

/** The model of what these resources would deploy, for any values of the parameters. */
export function deployed(resources, sections, settings = {}) {
  const template = templateOf(resources, { Transform: 'ConnectorMacro', ...sections });
  return Deployment.of(inspectTemplate(template, settings), settings);
}
