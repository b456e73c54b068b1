import type { Origin } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import type { Json } from '../../support/json';
import type { Context } from '../context';
import { logicalIdOf } from './intrinsics';
import { forEachReference } from './references';

type Reads = Pick<Context, 'stack' | 'reporter'>;

export function warnOfUndeclared(value: Json, origin: Origin, context: Reads & Pick<Context, 'environment'>): void {
  forEachReference(value, (name) => {
    const id = logicalIdOf(name);
    if (!context.environment.isParameter(id)) warnIfUndeclared(id, origin, context);
  });
}

/** Only a warning, because a later transform may supply the name. */
export function warnIfUndeclared(id: string, origin: Origin, { stack, reporter }: Reads): void {
  if (stack.get(id) || stack.mayBeGenerated(id)) return;
  const fix = `${reporter.didYouMean(id, stack.ids())}Declare it, unless a later transform does.`;
  reporter.report('undeclared-name', origin, `${quote(id)} is not declared.`, fix);
}
