import type { Context } from '../../read/context';
import { addLength } from '../../read/template/measure';
import { type Diagnostic, WHOLE_TEMPLATE } from '../../support/diagnostics/diagnostic';
import type { JsonObject } from '../../support/json';
import { withCommas } from '../../support/limits';

/** The resources that CloudFormation takes in one stack. */
export const STACK_QUOTA = 500;
const FROM_S3 = 'Deploy it from S3, with --s3-bucket or --template-url.';
const SIZES = [
  { bytes: 1_000_000, name: '1 MB', fix: 'CloudFormation takes no more: split the stack.' },
  { bytes: 51_200, name: '51,200 bytes', fix: FROM_S3 },
];

/** The macro cannot see whether a template is deployed from S3, so `FailOnWarnings` passes the advice to do so. */
export const isOnlyAdvice = ({ code, fix }: Diagnostic): boolean => code === 'template-size' && fix === FROM_S3;

export function checkTemplateSize(
  template: JsonObject,
  generated: number,
  context: Pick<Context, 'fragment' | 'reporter' | 'stack'>,
): void {
  const { fragment, stack, reporter } = context;
  const count = stack.size + generated;
  if (count > STACK_QUOTA) {
    const message = `The processed template has at least ${withCommas(count)} resources, and a stack takes ${STACK_QUOTA}.`;
    reporter.report(
      'resource-count',
      WHOLE_TEMPLATE,
      message,
      'Split the stack, or lower MaxPoliciesPerRole to pack more.',
    );
  }

  const characters = addLength(0, template);
  const passed = SIZES.find(
    ({ bytes }) =>
      characters > bytes || (3 * characters > bytes && takesMoreThan(bytes - characters, fragment.template)),
  );
  if (passed)
    reporter.report('template-size', WHOLE_TEMPLATE, `The processed template is over ${passed.name}.`, passed.fix);
}

/**
 * Whether escapes and characters of several bytes take more than this room. The macro's own text is plain, so the input
 * has nearly all of them. Counting them is slow, and they cannot triple its length.
 */
function takesMoreThan(room: number, input: JsonObject): boolean {
  const characters = addLength(0, input);
  return 2 * characters > room && new TextEncoder().encode(JSON.stringify(input)).length - characters > room;
}
