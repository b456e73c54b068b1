import type { Reporter } from '../../support/diagnostics/reporter';
import type { Path } from '../../support/json';
import { baseType, Catalog } from '../catalog';
import type { Kind, Pair } from '../types';
import { definesArn } from './add-kinds';
import { checkPermissions, redefinition } from './check-permissions';
import type { CustomKind, CustomPair, CustomProfiles } from './document';
import { firstKind, firstPair } from './first-release';

type Refuse = (message: string, fix: string, ...keys: Path) => undefined;

/** The document's pairs, and the built-in ones that leave its meaning as it is. */
export function addPairs(builtIn: Catalog, kinds: Kind[], document: CustomProfiles, reporter: Reporter): Pair[] {
  const before = new Catalog([{ kinds, pairs: builtIn.pairs }]);
  const added = new Map<string, Pair>();

  for (const [index, pair] of (document.pairs ?? []).entries()) {
    const path = ['pairs', index];
    const refuse: Refuse = (message, fix, ...keys) =>
      reporter.report('invalid-profiles', { path: [...path, ...keys] }, message, fix);
    const [source, destination] = (['source', 'destination'] as const).map((end) => {
      const fix = () => `${reporter.didYouMean(pair[end], before.types())}Add it under kinds.`;
      return before.kindOf(pair[end]) ?? refuse(`There is no kind ${pair[end]}.`, fix(), end);
    });
    if (!source || !destination || !hasOneForm(pair, refuse)) continue;

    const key = `from ${source.type} to ${destination.type}`;
    if (added.has(key)) refuse(`The pair ${key} is listed twice.`, 'Merge the two entries.');
    checkRedefinitions(pair, source, destination, document.kinds ?? [], refuse);
    if (pair.service && !takesOneAction(destination)) {
      const receivers = kinds.filter((kind) => takesOneAction(kind) && !kind.actsAs).map(({ type }) => type);
      refuse(`A service cannot push to ${destination.type}.`, `Name one of ${receivers.join(', ')}.`, 'destination');
    }

    const { role } = before.profilesOf(source, destination);
    const inherited = pair.grantTo === 'source' ? destination.permissions : {};
    const ofPair = role && role.grantTo === pair.grantTo ? Object.fromEntries(role.permissions) : {};
    checkPermissions(pair.permissions, { ...inherited, ...ofPair, ...pair.permissions }, path, reporter);
    added.set(key, { ...pair, source: source.type, destination: destination.type } as Pair);
  }
  return withBuiltInPairs([...added.values()], builtIn.pairs, document.kinds ?? [], before);
}

/** A document's push gives one action, and a log group and a function URL each take two. */
function takesOneAction({ receives }: Kind): boolean {
  return receives?.policy === 'single' || (receives?.policy === 'function' && !receives.standsFor);
}

function checkRedefinitions(pair: CustomPair, source: Kind, destination: Kind, entries: CustomKind[], refuse: Refuse) {
  const [from = '', to = ''] = [source, destination].map((kind) => (firstKind(kind.type) ? baseType(kind) : kind.type));
  const entryOf = (type: string) => entries.find((entry) => entry.type === type);
  const ofKind = firstKind(destination.type)?.permissions ?? [];
  const holdsRole = firstKind(from)?.fields.includes('roles') || entryOf(from)?.roles;
  const isReached = ofKind.length > 0 || entryOf(to)?.permissions;

  const key = `from ${source.type} to ${destination.type}`;
  const first = firstPair(from, to) ?? (holdsRole && isReached ? { way: 'source', permissions: [] } : undefined);
  if (first && first.way !== pair.grantTo) refuse(`The pair ${key} already works in another way.`, 'Remove it.');

  const taken = [
    ...(first && first.way === pair.grantTo ? first.permissions : []),
    ...(pair.grantTo === 'source' && first?.way !== 'destination' ? ofKind : []),
  ];
  for (const name of Object.keys(pair.permissions ?? {})) {
    if (taken.includes(name)) refuse(...redefinition(name, key), 'permissions', name);
  }
}

function hasOneForm({ service, sourceArn, sourceAccount, grantTo, permissions }: CustomPair, refuse: Refuse): boolean {
  const isService = service && !grantTo && !permissions;
  const isRole = grantTo && permissions && !service && !sourceArn && sourceAccount === undefined;
  if (!isService && !isRole) {
    refuse('The pair is of neither form.', 'Write either service, or grantTo with permissions.');
  }
  if (sourceArn && !/%\{(Arn|Name|ResourceId)\}/.test(sourceArn)) {
    const message = 'sourceArn would not confine the grant to its source.';
    refuse(message, 'Use %{Arn}, %{Name} or %{ResourceId} in it.', 'sourceArn');
  }
  return !!(isService || isRole);
}

/** The document's pairs among the built-in ones. A later built-in pair gives way where the document joins its ends. */
function withBuiltInPairs(own: Pair[], builtIn: Pair[], entries: CustomKind[], catalog: Catalog): Pair[] {
  const entryOf = (type: string) => entries.find((entry) => catalog.kindOf(entry.type)?.type === type);

  const isJoinedByRole = ({ source, destination }: Pair) => {
    const [from, to] = [entryOf(source), entryOf(destination)];
    const holdsRole = from?.roles ?? firstKind(source)?.fields.includes('roles');
    const isReached = to?.permissions ?? firstKind(destination)?.permissions.length;
    return !!holdsRole && !!isReached && !!(from?.roles ?? (to && definesArn(to)));
  };
  const isStated = (pair: Pair) =>
    own.some((each) => each.source === pair.source && each.destination === pair.destination);

  // A pair for an alarm is one for a composite alarm too.
  const givesWay = (pair: Pair) =>
    catalog.kinds
      .filter(({ type, actsAs }) => type === pair.source || actsAs === pair.source)
      .some(({ type }) => isStated({ ...pair, source: type }) || isJoinedByRole({ ...pair, source: type }));

  const first = builtIn.filter(({ source, destination }) => firstPair(source, destination));
  const later = builtIn.filter((pair) => !first.includes(pair) && !givesWay(pair));
  return [...first, ...own, ...later];
}
