import type { Context } from '../context';
import type { Origin } from '../diagnostics/diagnostic';
import { quote } from '../diagnostics/wording';
import type { Json } from '../json';
import { logicalIdOf } from '../template/intrinsics';
import { forEachReference } from '../template/references';

export function warnOfUndeclared(value: Json, origin: Origin, context: Context): void {
  forEachReference(value, (name) => {
    const id = logicalIdOf(name);
    if (!context.environment.isParameter(id)) warnIfUndeclared(id, origin, context);
  });
}

/** Only a warning, because a later transform may supply the name. */
export function warnIfUndeclared(id: string, origin: Origin, { stack, reporter }: Context): void {
  if (stack.get(id) || stack.mayBeGenerated(id)) return;
  const fix = `${reporter.didYouMean(id, stack.ids())}Declare it, unless a later transform does.`;
  reporter.report('undeclared-name', origin, `${quote(id)} is not declared.`, fix);
}
