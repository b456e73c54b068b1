/** Proposals that write the statement or the Lambda permission into the template. */

import { FUNCTION_POLICY } from '../../catalog/function-policy';
import { DEFAULT_KEY_STATEMENT, POLICY_PLACES } from '../../catalog/iam/resource-policies';
import { findKeyUses, type KeyUse, withoutKeyCycles } from '../../emit/key-policies/service-key-access';
import { sourceArnByName } from '../../emit/order/named-sources';
import {
  type Admission,
  admissionsOf,
  conditionOf as conditionOfAdmission,
} from '../../emit/policies/service-statements';
import type { Context } from '../../read/context';
import { functionOf, returnValue } from '../../read/template/intrinsics';
import { forEachReference, refersTo } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import { DependencyGraph } from '../../resolve/dependency-graph';
import type { Grant, ServiceGrant } from '../../resolve/grants/grant';
import { GrantBudget } from '../../resolve/grants/grant-budget';
import { lettersOf } from '../../resolve/inference/inferred-name';
import { groupBy, type NonEmpty } from '../../support/collections';
import { conditionOf, type Guard, isNegated } from '../../support/conditions/guard';
import { Reporter } from '../../support/diagnostics/reporter';
import { fingerprint } from '../../support/fingerprint';
import {
  asList,
  defined,
  isObject,
  type Json,
  type JsonObject,
  own,
  type Path,
  valueAt,
  withValueAt,
} from '../../support/json';
import type { Edit } from '../edit/edits';
import type { Deployment } from '../iam/deployment';
import type { Proposal } from './proposal';
import type { Gap } from './requirements';

/** The edits for some gaps. Nothing where they cannot be written: into a document that is JSON text, say. */
type Edits = Edit[] | undefined;

const together = (parts: Edits[]): Edits => (parts.includes(undefined) ? undefined : (parts as Edit[][]).flat());

const actionsOf = (gaps: Gap[]) => [...new Set(gaps.flatMap(({ action, spare }) => [action, ...spare]))];

/** The resource that AWS refuses to create until the access is there, as it does a bucket that notifies a function. */
export function checkedAtCreationOf({ grant }: Gap): Resource | undefined {
  return grant.connection.uses.find(({ atCreation }) => atCreation === 'checked')?.resource;
}

export class HandWriter {
  private readonly context: Context;
  private readonly keyUses: Map<Grant, NonEmpty<KeyUse>>;

  constructor(
    private readonly template: Json,
    private readonly before: Deployment,
    gaps: Gap[],
  ) {
    const { source } = before;
    this.context = source;

    // The statements that the macro would write, which name the source by its name or account where it waits for the key.
    const context = { ...source, options: { ...source.options, KeyAccess: true }, reporter: new Reporter() };
    const grants = new Set(gaps.filter(({ about }) => about === 'key').map(({ grant }) => grant));
    const graph = new DependencyGraph((id) => [...before.order().before(id)]);
    const uses = withoutKeyCycles(findKeyUses([...grants], new GrantBudget(), context), graph, context);
    this.keyUses = groupBy(uses, ({ grant }): Grant => grant);
  }

  proposalsFor(gaps: NonEmpty<Gap>): Proposal[] {
    const alike = groupBy(gaps, (gap) => JSON.stringify([gap.resources, gap.condition, gap.assumptions.under]));
    const edits = together([...alike.values()].map((same) => this.editsFor(same)));
    return edits ? [{ form: 'by-hand', gaps, edits, causes: [] }] : [];
  }

  /** For a role's own policy, or its boundary. */
  statementFor(gaps: NonEmpty<Gap>): JsonObject {
    const [{ resources, condition }] = gaps;
    const Resource = resources.map((each) => this.inShort(each));
    return defined({ Effect: 'Allow', Action: actionsOf(gaps), Resource, Condition: this.inShortEach(condition) });
  }

  private editsFor(gaps: NonEmpty<Gap>): Edits {
    const [gap] = gaps;
    const { principal, grant, about, obstacle, assumptions } = gap;
    const { under = [] } = assumptions;

    if ('service' in principal) {
      if (grant.to === 'service') return about === 'key' ? this.forKeyOfPush(gap) : this.forPush(gaps, grant);
      const statement = { Effect: 'Allow', Principal: { Service: principal.service }, Action: actionsOf(gaps) };
      return this.intoDocument(grant.role.resource, statement, under);
    }

    const role = principal.role.resource;
    if (!role) return undefined;
    if (!obstacle) return this.forRole(gaps, role);

    const statement = this.statementFor(gaps);
    if (obstacle.why === 'boundary') {
      const boundary = this.context.stack.get(String(obstacle.policy.statements[0]?.path[1]));
      const toRole = gaps.some(({ lacksGrant }) => lacksGrant) ? this.forRole(gaps, role) : [];
      return together([this.intoDocument(boundary, statement, under), toRole]);
    }

    // A key's policy cannot refer to its key, and a trust policy names no resource.
    const { holder } = obstacle.policy;
    const Resource = gap.action.startsWith('sts:') ? undefined : '*';
    const admitting = defined({
      Effect: 'Allow',
      Principal: { AWS: returnValue(role.id, 'Arn') },
      ...statement,
      Resource,
    });
    return this.intoDocument(this.context.stack.get(holder.id), admitting, under);
  }

  /** A new policy, since one that is there may serve other roles too. */
  private forRole(gaps: NonEmpty<Gap>, role: Resource): Edits {
    const [gap] = gaps;
    const { under = [] } = gap.assumptions;
    const statement = this.statementFor(gaps);
    const PolicyDocument = { Version: '2012-10-17', Statement: [statement] };
    const PolicyName = `${lettersOf(gap.action.slice(gap.action.indexOf(':')))}${fingerprint(JSON.stringify([statement, under]))}`;

    // A function's log group is named after the function, which is created after its role.
    if (!role.declaration || this.comesAfter(statement, role.id)) {
      const Properties = { PolicyName, PolicyDocument, Roles: [{ Ref: role.id }] };
      return this.asResource(lettersOf(role.id) + PolicyName, 'AWS::IAM::Policy', Properties, gap);
    }
    const item = this.underConditions({ PolicyName, PolicyDocument }, under, role);
    return item && this.intoList(['Resources', role.id, 'Properties', 'Policies'], item);
  }

  private forKeyOfPush({ grant, resources: [arn = ''] }: Gap): Edits {
    const key = this.context.locator.locate(arn).resource;
    const uses = this.keyUses.get(grant)?.filter((use) => use.key === key) ?? [];
    if (!key || uses.length === 0) return undefined;

    return together(
      uses.map((use) => {
        const Condition = this.inShortEach(conditionOfAdmission(use));
        const Principal = { Service: use.principal };
        const statement = defined({ Effect: 'Allow', Principal, Action: [...use.actions], Resource: '*', Condition });
        if (key.properties.KeyPolicy !== undefined) return this.intoDocument(key, statement, use.guard);

        // A written policy takes the place of the default one, without which nobody could manage the key.
        const item = this.underConditions(statement, use.guard, key);
        const value = item && { Version: '2012-10-17', Statement: [DEFAULT_KEY_STATEMENT, item] };
        return value && this.entry(['Resources', key.id, 'Properties', 'KeyPolicy'], value);
      }),
    );
  }

  private forPush(gaps: NonEmpty<Gap>, grant: ServiceGrant): Edits {
    const [gap] = gaps;
    const {
      resources: [resource = ''],
      condition,
      assumptions,
    } = gap;
    const { target, sourceAccount, pair } = grant;

    const waiter = checkedAtCreationOf(gap);
    const isCircular = !!waiter && refersTo(grant.sourceArn, waiter.id);
    const sourceArn = isCircular ? sourceArnByName(grant, this.context) : grant.sourceArn;
    if (isCircular && sourceArn === undefined) return undefined;

    const { receives } = target.kind;
    if (receives?.policy === 'function') {
      const tests = Object.entries(gap.keys ?? {}).flatMap(([key, value]) => {
        const property = FUNCTION_POLICY.conditionProperties[key];
        return property ? [[property, value]] : [];
      });
      const common = {
        FunctionName: resource,
        Principal: pair.service,
        SourceArn: sourceArn,
        SourceAccount: sourceAccount,
      };
      const permissions = actionsOf(gaps).map((Action) => {
        const Properties = this.inShortEach(defined({ Action, ...common, ...Object.fromEntries(tests) })) ?? {};
        return this.asResource(
          `Permission${fingerprint(JSON.stringify(Properties))}`,
          FUNCTION_POLICY.type,
          Properties,
          gap,
        );
      });
      return together(permissions);
    }
    if (receives?.policy !== 'single') return undefined;

    const Condition = this.inShortEach(
      conditionOfAdmission({ ...(admissionsOf(grant)[0] as Admission), sourceArn, condition }),
    );
    const allowed = defined({ ...this.statementFor(gaps), Condition });
    const Sid = receives.needsSids ? `Allow${fingerprint(JSON.stringify([pair.service, allowed]))}` : undefined;
    const statement = defined({ Sid, Effect: 'Allow', Principal: { Service: pair.service }, ...allowed });

    // A second policy resource would replace the first.
    const attached = this.before.evaluator().policiesOn({ ...assumptions, resource: target.values.Arn ?? resource });
    const written = attached.filter(({ policy }) => !policy.isDefaultUnless);
    if (written.length > 0) {
      const holder = this.context.stack.get(written.find(({ isCertain }) => isCertain)?.policy.holder.id ?? '');
      return (
        holder &&
        together([
          this.intoDocument(holder, statement, assumptions.under ?? []),
          this.waitFor(holder.id, holder.guard, gap),
        ])
      );
    }

    // What stands in for a topic's default policy, or for whatever a target from outside has, is left to the macro.
    const address = target.values[receives.address];
    if (!target.resource || attached.length > 0 || address === undefined) return undefined;
    const [{ type, property, isList }] = receives.resourceTypes;
    const Properties = {
      [property]: isList ? [address] : address,
      PolicyDocument: { Version: '2012-10-17', Statement: [statement] },
    };
    return this.asResource(`${lettersOf(target.resource.id)}Policy`, type, Properties, gap);
  }

  /** A resource has one condition, and it cannot be the opposite of one. */
  private asResource(name: string, Type: string, Properties: JsonObject, gap: Gap): Edits {
    const { under = [] } = gap.assumptions;
    const [term, other] = under;
    if (other || (term && (isNegated(term) || !this.isDeclared(term)))) return undefined;

    let id = name;
    for (let count = 2; this.before.context.stack.get(id) || this.context.environment.isParameter(id); count++)
      id = name + count;

    const value = defined({ Type, Condition: term && conditionOf(term), Properties });
    const waiter = checkedAtCreationOf(gap);
    const wait = waiter && !this.comesAfter(Properties, waiter.id) ? this.waitFor(id, under, gap) : [];
    return together([[{ put: ['Resources', id], value }], wait]);
  }

  /** `DependsOn` cannot name a resource that may be left out. */
  private waitFor(id: string, guard: Guard, gap: Gap): Edits {
    const waiter = checkedAtCreationOf(gap);
    if (!waiter?.declaration || this.before.order().before(waiter.id).has(id)) return [];
    return guard.every((term) => waiter.guard.includes(term))
      ? this.intoList(['Resources', waiter.id, 'DependsOn'], id)
      : undefined;
  }

  private comesAfter(value: Json, id: string): boolean {
    let isAfter = false;
    forEachReference(value, (name) => {
      const named = this.context.stack.referredTo(name)?.id;
      isAfter ||= named !== undefined && (named === id || this.before.order().before(named).has(id));
    });
    return isAfter;
  }

  private intoDocument(holder: Resource | undefined, statement: JsonObject, under: Guard): Edits {
    if (!holder?.declaration) return undefined;

    const document = POLICY_PLACES[holder.type]?.document ?? 'PolicyDocument';
    const path = ['Resources', holder.id, 'Properties', ...document.split('.'), 'Statement'];
    const item = this.underConditions(statement, under, holder);
    return item && valueAt(this.template, path) !== undefined ? this.intoList(path, item) : undefined;
  }

  private intoList(path: Path, value: Json): Edits {
    const list = valueAt(this.template, path);
    if (list === undefined || list === null) return this.entry(path, [value]);
    return functionOf(list) ? undefined : [{ into: path, index: asList(list).length, value }];
  }

  /** A resource may have no `Properties` yet. */
  private entry(path: Path, value: Json): Edit[] {
    const length = isObject(valueAt(this.template, path.slice(0, -1))) ? path.length : path.length - 1;
    return [{ put: path.slice(0, length), value: withValueAt({}, path.slice(length), value) }];
  }

  /** The item of a list, with an `Fn::If` for each condition that its holder does not have. */
  private underConditions(item: JsonObject, under: Guard, holder: Resource): JsonObject | undefined {
    const terms = under.filter((term) => !holder.guard.includes(term));
    if (!terms.every((term) => this.isDeclared(term))) return undefined;

    const none = { Ref: 'AWS::NoValue' };
    return terms.reduce<JsonObject>(
      (inner, term) => ({ 'Fn::If': [conditionOf(term), ...(isNegated(term) ? [none, inner] : [inner, none])] }),
      item,
    );
  }

  private isDeclared(term: Guard[number]): boolean {
    return own(own(this.template, 'Conditions'), conditionOf(term)) !== undefined;
  }

  private inShort(value: Json): Json {
    if (Array.isArray(value)) return value.map((item) => this.inShort(item));
    if (!isObject(value) || functionOf(value) === 'Fn::GetAtt') return value;

    const { texts } = this.context;
    return functionOf(value) ? texts.expression(texts.flatten(value)) : (this.inShortEach(value) ?? value);
  }

  private inShortEach(map: JsonObject | undefined): JsonObject | undefined {
    return map && Object.fromEntries(Object.entries(map).map(([key, value]) => [key, this.inShort(value)]));
  }
}
