import { conditionOf } from '../../support/conditions/guard';
import { inside, type Origin } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import { asObject, own } from '../../support/json';
import type { Context } from '../context';
import type { Connector } from './connector';

type Reads = Pick<Context, 'fragment' | 'stack' | 'environment' | 'referenced' | 'reporter'>;

const LOGICAL_ID = /^[A-Za-z0-9]{1,255}$/;

export function checkLogicalId(id: string, origin: Origin, { reporter }: Pick<Context, 'reporter'>): boolean {
  if (LOGICAL_ID.test(id)) return true;
  const fix = 'Use a shorter name for the connector, of letters and digits only.';
  reporter.report('invalid-logical-id', origin, `${quote(id)} is not 1 to 255 letters and digits.`, fix);
  return false;
}

/** Returns the connectors by name, less those whose name is unusable. */
export function checkNames(connectors: Connector[], context: Reads): Map<string, Connector> {
  const { stack, reporter, referenced, environment } = context;
  const byName = new Map<string, Connector>();
  for (const connector of connectors) {
    const { name, origin } = connector;
    if (!checkLogicalId(name, origin, context)) continue;
    if (byName.has(name) || stack.get(name)?.declaration) {
      const message = `Another connector or resource is also named ${name}.`;
      reporter.report(
        'duplicate-logical-id',
        origin,
        message,
        "Rename one. An embedded connector's name is its source's and its key.",
      );
      continue;
    }
    byName.set(name, connector);
    if (referenced.has(name) && !stack.get(name) && !environment.isParameter(name)) {
      const fix = 'Name it in DependsOn, or refer to the policy that it generates.';
      reporter.report(
        'connector-referenced',
        origin,
        `The template refers to ${name}, but a connector has no value.`,
        fix,
      );
    }
    checkConditions(connector, context);
  }
  return byName;
}

function checkConditions(connector: Connector, { fragment, reporter }: Reads): void {
  if (fragment.isBare) return;
  const check = (terms: readonly string[], origin: Origin) => {
    for (const name of terms.map(conditionOf)) {
      if (own(fragment.template.Conditions, name) !== undefined) continue;
      const fix = `${reporter.didYouMean(name, Object.keys(asObject(fragment.template.Conditions)))}Declare it under Conditions.`;
      reporter.report('undeclared-name', origin, `The condition ${quote(name)} is not declared.`, fix);
    }
  };
  if (connector.guard.length > 0) check(connector.guard, inside(connector.origin, 'Condition'));
  for (const { guard, origin } of connector.destinations) if (guard.length > 0) check(guard, origin);
}
