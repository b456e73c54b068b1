import { baseType, type Catalog, typesOf } from '../../catalog/catalog';
import { type Fields, readArn } from '../../catalog/read-arn';
import type { Kind } from '../../catalog/types';
import { append, type NonEmpty, remember } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import { asList, type Json, own } from '../../support/json';
import { type Branch, branchesOf, mayBeAbsent, valuesAt } from '../template/branches';
import { nameIn, targetIn } from '../template/intrinsics';
import type { Resource, Stack } from '../template/stack';
import { Texts } from '../template/texts';
import type { Identity, Place } from './identity';
import { withoutTail } from './without-tail';

const PSEUDO_PARAMETERS = { Partition: 'AWS::Partition', Region: 'AWS::Region', Account: 'AWS::AccountId' } as const;

/** Nested stacks, custom resources and the like return what their code says. */
const PASSES_ON_VALUES = /^(Custom::|AWS::(CloudFormation|ServiceCatalog)::|AWS::Serverless::Application$)|^(?!AWS::)/;

/** Lambda takes `123456789012:function:worker` and `function:worker:live` where it takes a name. */
const PARTIAL_ARN = /^(?:(?<Account>[^:]+):)?function:(?<name>.+)$/;

/** An alias names a version, which names its state machine. */
const MAX_PARENTS = 2;

function outside(kind: Kind | undefined, spelling: string): Place {
  return { identity: `${kind ? baseType(kind) : '?'} ${spelling}` as Identity, spelling, kind };
}

/** Finds out which resource a value means, be it a reference, a literal, or text built from both. */
export class Locator {
  private readonly byStatedName = new Map<string, Map<string, NonEmpty<Resource>>>();
  /** The resources whose parents are being looked for. */
  private readonly open = new Set<Resource>();
  private aliases: Map<string, NonEmpty<Resource>> | undefined;

  constructor(
    private readonly stack: Stack,
    private readonly catalog: Catalog,
    private readonly texts: Texts,
  ) {}

  kindOf(resource: Resource): Kind | undefined {
    return this.catalog.kindOf(resource.type, resource.properties);
  }

  /** Each place that `value` may point at, through any `Fn::If`. */
  placesOf(value: Json | undefined, kind?: Kind, guard?: Guard): Branch<Place>[] {
    return branchesOf(value, guard).map((branch) => ({ value: this.locate(branch.value, kind), guard: branch.guard }));
  }

  /** With a `kind`, a bare name counts too, and a resource of another kind does not. */
  locate(value: Json, kind?: Kind): Place {
    const direct = this.referredBy(value, kind);
    if (direct && this.resourceNamedBy(nameIn(value) ?? '')) return this.at(direct);

    const text = this.texts.flatten(value);
    const referred = this.locateReference(text, kind);
    if (referred) return referred;

    const whole = withoutTail(value, kind, this.texts);
    if (whole !== value) return { ...this.locate(whole, kind), qualifier: text.slice(text.indexOf(':') + 1) };

    const written = this.locateText(text, kind, false);
    const shown = written.resource ? text : this.texts.preview(text);
    if (shown === text) return written;

    const byValue = this.locateText(shown, kind, true);
    const resource = byValue.resource && { resource: byValue.resource, match: 'value' as const };
    return { ...written, ...resource, identity: byValue.identity, kind: byValue.kind, valueReading: byValue.reading };
  }

  /** The resource of that kind behind a plain `Ref` or `Fn::GetAtt`. */
  referredBy(value: Json | undefined, kind: Kind | undefined): Resource | undefined {
    const name = targetIn(value);
    return name === undefined ? undefined : this.ofKind(name, kind);
  }

  /** The resource that `Id` or `Id.Attribute` stands for, unless that gives a value which may name any other. */
  resourceNamedBy(name: string): Resource | undefined {
    const resource = this.stack.referredTo(name);
    if (!resource || (!this.kindOf(resource)?.returns && PASSES_ON_VALUES.test(resource.type))) return undefined;

    const attribute = name.slice(resource.id.length + 1);
    return attribute === 'Value' || this.managedBy(name) ? undefined : resource;
  }

  at(resource: Resource, match: Place['match'] = 'reference'): Place {
    const parent = this.parentOf(resource);
    const spelling = parent?.spelling ?? `#${resource.id}`;
    return {
      identity: parent?.identity ?? (spelling as Identity),
      spelling,
      kind: this.kindOf(resource),
      resource,
      match,
    };
  }

  /** What an alias or version belongs to, and the stream of a consumer. */
  parentOf(resource: Resource): Place | undefined {
    const kind = this.kindOf(resource);
    if (!kind?.parent) return undefined;
    const value = kind.parent.split('|').flatMap((path) => valuesAt(resource.properties, path))[0]?.value;
    // Aliases that name each other would never end.
    if (value === undefined || this.open.has(resource) || this.open.size > MAX_PARENTS) return undefined;

    const written = kind.parent.includes('.') ? value : (resource.properties[kind.parent] as Json);
    this.open.add(resource);
    const parent = this.locate(written, this.catalog.kindOf(baseType(kind)));
    const root = parent.resource && this.kindOf(parent.resource)?.parent ? this.parentOf(parent.resource) : parent;
    this.open.delete(resource);
    return root;
  }

  /** The resource of this kind with these fields of an ARN. `isPreview` if their parameters are filled in. */
  named(kind: Kind, fields: Fields, isPreview = false): Place {
    const type = baseType(kind);
    const name = fields.Name ?? fields.ResourceId ?? '';
    if (!this.isOwn(fields, 'Region') || !this.isOwn(fields, 'Account')) {
      return outside(kind, `${fields.Region}:${fields.Account}:${name}`);
    }

    const leading = this.texts.leadingName(name);
    const referred = leading?.rest === '' ? this.ofKind(leading.name, kind) : undefined;
    if (referred && !this.kindOf(referred)?.parent) return this.at(referred);

    const bare = kind.rootedNames ? name.replace(/^\//, '') : name;
    const [stated, rival] = this.statedNames(type, isPreview).get(bare) ?? [];
    if (stated && !rival) return this.at(stated, 'name');
    const [byValue, rivalByValue] = isPreview ? [] : (this.statedNames(type, true).get(bare) ?? []);
    return byValue && !rivalByValue ? { ...this.at(byValue, 'value'), spelling: name } : outside(kind, name);
  }

  /** For an attribute such as `Database.MasterUserSecret.SecretArn`: what it gives, and the resource that manages it. */
  managedBy(name: string) {
    const resource = this.stack.referredTo(name);
    const managed = resource && own(this.kindOf(resource)?.manages, name.slice(resource.id.length + 1));
    return resource && managed ? { resource, ...(managed as NonNullable<Kind['manages']>[string]) } : undefined;
  }

  /** Whether this field of an ARN is known to be the stack's own. */
  isOwn(fields: Fields, field: keyof typeof PSEUDO_PARAMETERS): boolean {
    const text = fields[field];
    const pseudo = this.texts.flatten({ Ref: PSEUDO_PARAMETERS[field] });
    return text === undefined || text === pseudo || text === this.texts.preview(pseudo);
  }

  /** Whether it is known to be another. Offline, a literal is neither. */
  isForeign(fields: Fields, field: keyof typeof PSEUDO_PARAMETERS): boolean {
    const ownValue = this.texts.preview(this.texts.flatten({ Ref: PSEUDO_PARAMETERS[field] }));
    const text = fields[field] ?? ownValue;
    return text !== ownValue && !Texts.hasUnknowns(text + ownValue);
  }

  /** The name that the template gives a resource whatever the conditions, if the ARN follows from it. */
  statedName(resource: Resource): Json | undefined {
    const { nameProperty, nameScope } = this.kindOf(resource) ?? {};
    const name = nameProperty && resource.properties[nameProperty];
    const scope = nameScope ? resource.properties[nameScope] : undefined;
    return !name || mayBeAbsent(name) || (scope && scope !== 'default') ? undefined : name;
  }

  /** The alias of the stack that has this name: a function's, given that function's identity, or else a key's. */
  aliasOf(name: string, functionIdentity = ''): Resource | undefined {
    const key = (owner: string, text: string) => `${owner} ${this.texts.preview(text)}`;
    if (!this.aliases) {
      this.aliases = new Map();
      for (const alias of [...this.stack.ofType('AWS::Lambda::Alias'), ...this.stack.ofType('AWS::KMS::Alias')]) {
        for (const { value } of branchesOf(alias.properties.Name ?? alias.properties.AliasName)) {
          append(this.aliases, key(this.parentOf(alias)?.identity ?? '', this.texts.flatten(value)), alias);
        }
      }
    }
    const found = this.aliases.get(key(functionIdentity, name));
    return found?.length === 1 ? found[0] : undefined;
  }

  /** A function's partial ARN as the name that it stands for, or as a whole ARN in another account. Other text stays. */
  withoutPartialArn(text: string, kind: Kind | undefined): string {
    const { Account, name } = (kind?.qualifier === 'alias' && PARTIAL_ARN.exec(text)?.groups) || {};
    if (name === undefined) return text;
    if (this.isOwn({ Account }, 'Account')) return name;

    const [partition, region] = [PSEUDO_PARAMETERS.Partition, PSEUDO_PARAMETERS.Region].map((Ref) =>
      this.texts.flatten({ Ref }),
    );
    return `arn:${partition}:lambda:${region}:${text}`;
  }

  /** Text that starts with a reference to a resource, such as `${Worker.Arn}:live`. */
  private locateReference(text: string, kind: Kind | undefined): Place | undefined {
    const leading = this.texts.leadingName(text);
    if (!leading || !/^($|[:/@])/.test(leading.rest)) return undefined;

    const managed = this.managedBy(leading.name);
    if (managed) return outside(this.catalog.kindOf(managed.type), leading.name);

    const resource = this.resourceNamedBy(leading.name) && this.ofKind(leading.name, kind);
    return resource && { ...this.at(resource), qualifier: leading.rest[0] === ':' ? leading.rest.slice(1) : undefined };
  }

  private locateText(text: string, kind: Kind | undefined, isPreview: boolean): Place {
    const reading = kind ? readArn(kind, text) : this.catalog.read(text);
    if (reading) {
      return { ...this.named(reading.kind, reading.fields, isPreview), reading, qualifier: reading.fields.Qualifier };
    }
    if (!kind || text.startsWith('arn:')) return outside(undefined, text);
    const completed = this.withoutPartialArn(text, kind);
    if (completed !== text) return this.locateText(completed, kind, isPreview);

    const [Name, qualifier] = kind.qualifier === 'alias' ? text.split(':') : [text];
    const arn = arnBehindName(this.texts.expression(Name ?? ''), kind);
    const cutFrom = arn === undefined ? undefined : this.locate(arn, kind);
    const whole = cutFrom?.resource && (this.parentOf(cutFrom.resource) ?? cutFrom);
    return { ...(whole ?? this.named(kind, { Name }, isPreview)), qualifier };
  }

  private ofKind(name: string, expected: Kind | undefined): Resource | undefined {
    const resource = this.stack.referredTo(name);
    const kind = resource && this.kindOf(resource);
    return kind && (!expected || baseType(kind) === baseType(expected)) ? resource : undefined;
  }

  private statedNames(type: string, isPreview: boolean): Map<string, NonEmpty<Resource>> {
    return remember(this.byStatedName, `${type} ${isPreview}`, () => {
      const byName = new Map<string, NonEmpty<Resource>>();
      const kinds = this.catalog.kinds.filter((kind) => baseType(kind) === type);
      for (const each of kinds.flatMap(typesOf)) {
        for (const resource of this.stack.ofType(each)) {
          const written = this.texts.flatten(this.statedName(resource) ?? '');
          const text = isPreview ? this.texts.preview(written) : written;
          if (text) append(byName, kinds[0]?.rootedNames ? text.replace(/^\//, '') : text, resource);
        }
      }
      return byName;
    });
  }
}

/** The ARN out of which `Fn::Select` cuts this name. CDK writes the name of an alias's function so. */
function arnBehindName(name: Json, { arn = '' }: Kind): Json | undefined {
  const [index, list] = asList(own(name, 'Fn::Select'));
  const [separator, whole] = asList(own(list, 'Fn::Split'));
  return separator === ':' && arn.split(':')[Number(index)] === '%{Name}' ? whole : undefined;
}
