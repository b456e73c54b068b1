import { ORIGIN_IDENTITY } from '../../catalog/services/cloudfront';
import { FUNCTION_URL } from '../../catalog/services/function-urls';
import { BUCKET } from '../../catalog/terms';
import type { Reach } from '../../catalog/use-spec';
import { flatMap } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import { type Json, own } from '../../support/json';
import { isFilled, type PathBranch } from '../template/branches';
import { branchesAt, outcomesAt, rootBranch } from '../template/catalog-paths';
import { pieces } from '../template/cut-text';
import { forEachReference } from '../template/references';
import type { Resource } from '../template/stack';
import type { Named, Use, UseContext } from './use';

type Reads = Pick<UseContext, 'stack' | 'texts'>;

interface Caller {
  guard: Guard;
  isSigned: boolean;
  actor?: Named;
}

/** A website's host name does not match: it takes no signed request. */
const BUCKET_HOST = /^(.+)\.s3(?:[.-](?!website)[^.]+)*\.(?:amazonaws\.com(?:\.cn)?|\uE000\d+\uE001)$/;

const IDENTITY_PATH = 'origin-access-identity/cloudfront/';
const EITHER: Reach[] = [BUCKET, FUNCTION_URL].map((type) => ({ type, pushes: true }));

/** The buckets and function URLs behind a distribution. */
export function readOrigins(resource: Resource, context: Reads): Use[] {
  const { texts } = context;
  const origins = branchesAt(rootBranch(resource.properties), 'DistributionConfig.Origins.*', texts);

  return flatMap(origins, (origin) =>
    flatMap(branchesAt(origin, 'DomainName', texts), (domain) => {
      const found = targetOf(domain.value, context);
      const stated = { resource, path: domain.path, label: labelOf(origin, context) };

      return flatMap(callersOf({ ...origin, guard: domain.guard }, context), ({ guard, isSigned, actor }): Use[] => {
        if (!found) return isSigned ? [{ ...stated, guard, target: domain.value, reaches: EITHER }] : [];

        return outcomesAt({ ...origin, guard }, 'OriginPath', texts).map((folder) => ({
          ...stated,
          guard: folder.guard,
          actor,
          target: found.target,
          reaches: [{ ...found.reach, pushes: isSigned }],
          values: isFilled(folder) && found.reach.type === BUCKET ? prefixOf(folder.value, context) : undefined,
        }));
      });
    }),
  );
}

/** CloudFront calls in the distribution's name with an access control, else as an access identity, else as nobody. */
function callersOf(origin: PathBranch, { texts }: Reads): Caller[] {
  const textOf = (branch: PathBranch<Json | undefined>) => texts.flatten(branch.value ?? '');

  return flatMap(outcomesAt(origin, 'OriginAccessControlId', texts), (control): Caller[] => {
    if (texts.preview(textOf(control)) !== '') return [{ guard: control.guard, isSigned: true }];

    const identities = outcomesAt({ ...origin, guard: control.guard }, 'S3OriginConfig.OriginAccessIdentity', texts);
    return identities.map((identity) => {
      const { guard, value = '' } = identity;
      const text = textOf(identity);
      if (texts.preview(text) === '') return { guard, isSigned: false };

      const name = text.startsWith(IDENTITY_PATH)
        ? texts.expression(text.slice(IDENTITY_PATH.length))
        : pieces(value, '/', 2, 3);
      return { guard, isSigned: true, actor: { value: name, type: ORIGIN_IDENTITY, named: 'name' as const } };
    });
  });
}

function targetOf(domain: Json, { stack, texts }: Reads): { target: Json; reach: Reach } | undefined {
  const name = BUCKET_HOST.exec(texts.flatten(domain))?.[1];
  if (name !== undefined) return { target: texts.expression(name), reach: { type: BUCKET, named: 'name' } };

  const named: { target: Json; reach: Reach }[] = [];
  const attribute = texts.leadingName(texts.flatten(domain))?.name ?? '';
  forEachReference(domain, (each) => {
    const { id = '', type } = stack.referredTo(each) ?? {};
    if (type === FUNCTION_URL) named.push({ target: { Ref: id }, reach: { type } });
    if (type === BUCKET && attribute.endsWith('DomainName')) named.push({ target: { Ref: id }, reach: { type } });
  });
  return named[0];
}

/** An origin's path starts with a slash, and an object's key does not. A value that CloudFormation fills in keeps it. */
function prefixOf(path: Json, { texts }: Reads): Use['values'] {
  const text = texts.flatten(path);
  const shown = texts.preview(text);
  if (text.startsWith('/')) return { Prefix: texts.expression(text.slice(1)) };
  return shown === '' || shown.startsWith('/') || texts.startsOpen(shown) ? { RootedPrefix: path } : { Prefix: path };
}

function labelOf({ value }: PathBranch, { texts }: Reads): string {
  const id = own(value, 'Id');
  return id === undefined ? 'an origin' : `the origin ${texts.show(id)}`;
}
