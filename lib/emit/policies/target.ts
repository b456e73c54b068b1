import type { SinglePolicySpec } from '../../catalog/push-spec';
import type { Kind } from '../../catalog/types';
import type { Context } from '../../read/context';
import type { Place } from '../../read/identity/identity';
import { Texts } from '../../read/template/texts';
import type { End } from '../../resolve/ends/end';
import { fingerprint } from '../../support/fingerprint';
import type { Json } from '../../support/json';

/** A resource that holds one policy, such as a queue or a bucket, as that policy knows it. */
export interface Target {
  /** Its noun, for people. */
  type: string;
  spec: SinglePolicySpec;
  /** Equal for all ways of writing one target. */
  key: string;
  /** The key under which a declared policy is found that names it by the same imported URL. */
  addressKey: string;
  /** Its URL, ARN or name, as a policy lists it. */
  address: Json;
  place: Place;
}

export function locateTarget(kind: Kind, address: Json, { locator }: Pick<Context, 'locator'>): Target {
  const place = locator.locate(address, kind);
  const key = `${kind.label} ${place.identity}`;
  return { type: kind.label, spec: kind.receives as SinglePolicySpec, key, addressKey: key, address, place };
}

export function targetOf({ values, kind }: End, context: Pick<Context, 'locator'>): Target {
  const address = (values[(kind.receives as SinglePolicySpec).address] ?? values.Arn) as Json;
  const target = locateTarget(kind, address, context);
  if (isUnderstood(target) || address === values.Arn) return target;

  const byArn = locateTarget(kind, values.Arn as Json, context);
  return isUnderstood(byArn) ? { ...byArn, address, addressKey: target.key } : target;
}

/** An inferred grant may know a queue by an ARN that does not give its URL. */
export const hasAddress = ({ values, kind }: End): boolean =>
  values[(kind.receives as SinglePolicySpec).address] !== undefined;

const isUnderstood = ({ place }: Target) => !!(place.resource ?? place.reading);

/** Deployed stacks depend on these IDs: a change would clear their policies. */
export function policyIdOf({ spec, place }: Target, { texts, locator }: Pick<Context, 'locator' | 'texts'>): string {
  if (place.resource && place.match !== 'value') return `${place.resource.id}ConnectorPolicy`;

  const fields = place.reading?.fields ?? {};
  const name = fields.Name ?? place.spelling;
  const isForeign = locator.isForeign(fields, 'Region') || locator.isForeign(fields, 'Account');
  const mark = fingerprint(JSON.stringify(texts.expression(isForeign ? place.spelling : name)));
  const words = Texts.hasUnknowns(name) ? '' : name.replace(/[^A-Za-z0-9]/g, '').slice(0, 40);
  return `Outside${spec.noun}${words}${mark}ConnectorPolicy`;
}

export function targetName({ place, address }: Target, { texts }: Pick<Context, 'texts'>): string {
  const name = place.reading?.fields.Name;
  return place.resource?.id ?? (name ? texts.inWords(name) : texts.show(address));
}
