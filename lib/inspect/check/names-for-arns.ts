import type { Context } from '../../read/context';
import type { Resource } from '../../read/template/stack';
import { wrongReferenceIn } from '../../resolve/ends/wrong-reference';
import { rolePropertiesAt, roleSpecsOf } from '../../resolve/roles/role-properties';
import { uniqueBy } from '../../support/collections';
import { type Diagnostic, diagnostic } from '../../support/diagnostics/diagnostic';
import { type Json, type Path, valueAt } from '../../support/json';

interface ArnProperty {
  path: Path;
  value: Json | undefined;
}

/** The others hold something from which the target is worked out, such as an origin's domain name. */
const HOLDS_ARN = /(Arn|ARN)$|^(Endpoint|Function|Queue|Topic|Source|Target)$/;

/** Warns where a property that takes the ARN of a role or a target has a reference to its name or URL. */
export function namesForArns(context: Context): Diagnostic[] {
  const declared = context.stack.resources().filter(({ declaration }) => declaration);

  const warnings = declared.flatMap((resource) =>
    placesOfArns(resource, context).flatMap(({ path, value }) => {
      // A use may be stated in a definition file, or be put together from several properties.
      const isWritten = value !== undefined && value === valueAt(resource.declaration?.Properties, path);
      const mistake = isWritten && wrongReferenceIn(value, 'Arn', String(path.at(-1)), context);
      const origin = { path: ['Resources', resource.id, 'Properties', ...path] };
      return mistake ? [diagnostic('wrong-reference', origin, ...mistake)] : [];
    }),
  );
  return uniqueBy(warnings, ({ path }) => path.join('.'));
}

function placesOfArns(resource: Resource, context: Context): ArnProperty[] {
  const roles = roleSpecsOf(resource, context).filter(({ takes }) => takes === undefined);
  const uses = context.uses
    .statedBy(resource, true)
    .filter(({ path, reaches }) => HOLDS_ARN.test(String(path.at(-1))) && reaches.every(({ named }) => !named));
  return [
    ...roles.flatMap((spec) => rolePropertiesAt(resource, spec, context)),
    ...uses.map(({ path, target }) => ({ path, value: target })),
  ];
}
