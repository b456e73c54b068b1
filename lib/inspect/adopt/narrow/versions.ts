import { SIGN_OF_QUALIFIER } from '../../../catalog/iam/unstated-access';
import { FUNCTION, STATE_MACHINE } from '../../../catalog/terms';
import { functionOf, returnValue } from '../../../read/template/intrinsics';
import type { Resource } from '../../../read/template/stack';
import type { Json } from '../../../support/json';
import { isObject } from '../../../support/json';
import type { Survey } from '../survey';

/** Whether the template declares a version or an alias of the resource, or names one that something else makes. */
export function mayHaveVersions(resource: Resource, survey: Survey): boolean {
  const { locator, texts } = survey.context;
  if (![FUNCTION, STATE_MACHINE].includes(locator.kindOf(resource)?.type ?? '')) return false;
  if (survey.resources.some((each) => locator.parentOf(each)?.resource === resource)) return true;

  const references = ['Ref', 'Arn'].map((attribute) => returnValue(resource.id, attribute));
  const names = [...references, ...[locator.statedName(resource) ?? []].flat()].map((each) => texts.flatten(each));
  // `:*` and `:log-stream` follow the name in the ARN of its log group.
  const isQualified = (text: string) =>
    names.some((name) =>
      text
        .split(`${name}:`)
        .slice(1)
        .some((tail) => !/^(\*|log-stream)/.test(tail)),
    );
  const namesOne = (value: Json): boolean => {
    if (typeof value === 'string') return isQualified(value);
    if (Array.isArray(value)) return value.some(namesOne);
    if (!isObject(value)) return false;
    return (!!functionOf(value) && isQualified(texts.flatten(value))) || Object.values(value).some(namesOne);
  };

  const referrers = survey.referrersOf(resource);
  const naming = locator.statedName(resource) === undefined ? referrers : survey.resources;
  return (
    namesOne([...naming.map(({ properties }) => properties), ...survey.outputsOf(resource)]) ||
    referrers.some((each) => SIGN_OF_QUALIFIER.test(JSON.stringify(survey.givenToCodeOf(each))))
  );
}
