import type { DiagnosticCode } from '../../support/diagnostics/codes';
import { inside, type Origin } from '../../support/diagnostics/diagnostic';
import type { Reporter } from '../../support/diagnostics/reporter';
import { quote } from '../../support/diagnostics/wording';
import type { JsonObject } from '../../support/json';

/** The attributes that pass from a connector to what it generates, as they are. */
export const PASSED_ATTRIBUTES = ['DeletionPolicy', 'UpdateReplacePolicy', 'UpdatePolicy'];
export const ATTRIBUTES = ['Type', 'Properties', 'Condition', 'DependsOn', 'Metadata', ...PASSED_ATTRIBUTES];

export const BESIDE_ID = ['Qualifier', 'RoleName', 'Prefix', 'KeyArn'];
export const END_KEYS = ['Id', 'Type', 'Arn', 'Name', 'QueueUrl', 'ResourceId', 'Service', ...BESIDE_ID];

/** These narrow the destination, and are easily written beside it. */
const DESTINATION_KEYS = ['Prefix', 'KeyArn'];

/** Reports each key that is not one of `valid`, and returns whether there was none. */
export function checkKeys(
  object: JsonObject,
  valid: readonly string[],
  origin: Origin,
  reporter: Reporter,
  code: DiagnosticCode = 'unknown-key',
): boolean {
  let allValid = true;
  for (const key in object) {
    if (valid.includes(key)) continue;
    allValid = false;
    const belongsInEnd = valid.includes('Destination') && DESTINATION_KEYS.includes(key);
    const fix = belongsInEnd
      ? `Move ${key} into Destination.`
      : `${reporter.didYouMean(key, valid)}The keys here are ${valid.join(', ')}.`;
    reporter.report(code, inside(origin, key), `${quote(key)} means nothing here.`, fix);
  }
  return allValid;
}
