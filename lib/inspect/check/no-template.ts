import { closestName } from '../../support/diagnostics/closest-name';
import type { Diagnostic } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import { asObject, type Json } from '../../support/json';

const GIVE_A_TEMPLATE = 'Give a CloudFormation or SAM template: a map with a Resources section.';

/** The macro takes a missing `Resources` for a call in the wrong place. For a whole file the cause is another. */
export function withCauseInFile(found: Diagnostic, template: Json): Diagnostic {
  if (found.code !== 'invalid-template' || found.path.length > 0) return found;
  if (template === null) return { ...found, message: 'The template is empty.', fix: GIVE_A_TEMPLATE };

  const sections = asObject(template);
  if (sections.service !== undefined && sections.provider !== undefined) {
    const fix = 'This is a file of the Serverless Framework. Give the template that serverless package writes.';
    return { ...found, fix };
  }

  const slip = Object.keys(sections).find((key) => key !== 'Resources' && closestName(key, ['Resources']));
  if (slip === undefined) return { ...found, fix: GIVE_A_TEMPLATE };
  return { ...found, path: [slip], fix: `Write Resources: in place of ${quote(slip)}.` };
}
