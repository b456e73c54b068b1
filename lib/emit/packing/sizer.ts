import { renderPattern } from '../../catalog/pattern';
import type { Context } from '../../read/context';
import { mayBeAbsent } from '../../read/template/branches';
import { functionOf, ifOperands, isNoValue, nameIn, piecesOf } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { Texts } from '../../read/template/texts';
import { remember } from '../../support/collections';
import { isObject, type Json } from '../../support/json';

/** For an import, or any other value of which nothing is known. */
const UNKNOWN_LENGTH = 160;
const PSEUDO_LENGTHS = new Map([
  ['AWS::Partition', 10],
  ['AWS::Region', 14],
  ['AWS::AccountId', 12],
  ['AWS::URLSuffix', 16],
  ['AWS::NoValue', 0],
]);
/** A generated name is `<stack>-<logical ID>-<13 random characters>`. */
const GENERATED_OVERHEAD = 15;
/** Names built from names built from names: past this, and on a cycle, the length counts as unknown. */
const MAX_HOPS = 4;

/** Estimates lengths as they will be once CloudFormation has resolved every reference. */
export class Sizer {
  private readonly lengths = new Map<Json, number>();
  private readonly arnOverheads = new Map<string, number>();
  private hops = 0;

  /** The macro is not told the stack's name, so its length is an assumption. */
  constructor(
    private readonly stackNameLength: number,
    private readonly context: Pick<Context, 'environment' | 'locator' | 'stack' | 'texts'>,
  ) {}

  /** As compact JSON, with every `Fn::If` taking its longer branch. */
  size(value: Json | undefined): number {
    if (typeof value === 'string') return value.length + 2;
    if (Array.isArray(value)) return value.reduce<number>((sum, item) => sum + this.size(item) + 1, 1);
    if (!isObject(value)) return String(value).length;
    const operands = ifOperands(value);
    if (operands) return Math.max(this.size(operands[1]), this.size(operands[2]));
    if (functionOf(value)) return isNoValue(value) ? 0 : this.length(value) + 2;
    let size = 1;
    for (const key in value) size += key.length + 4 + this.size(value[key]);
    return size;
  }

  /** Of a value that resolves to text. */
  length(value: Json): number {
    if (!isObject(value)) return String(value).length;
    const name = nameIn(value);
    if (name !== undefined) return remember(this.lengths, name, () => this.referenceLength(name));
    const operands = ifOperands(value);
    if (operands) return Math.max(this.length(operands[1]), this.length(operands[2]));
    const pieces = piecesOf(value);
    if (pieces) return pieces.reduce<number>((sum, piece) => sum + this.pieceLength(piece), 0);
    const shown = this.context.texts.preview(this.context.texts.flatten(value));
    return Texts.hasUnknowns(shown) ? UNKNOWN_LENGTH : shown.length;
  }

  /** A variable may be used many times, at each of many levels. */
  private pieceLength(piece: Json): number {
    return typeof piece === 'string' ? piece.length : remember(this.lengths, piece, () => this.length(piece));
  }

  private referenceLength(name: string): number {
    const { stack, environment } = this.context;
    const resource = stack.referredTo(name);
    if (name === 'AWS::StackName') return this.stackNameLength;
    if (!resource) return environment.valueOf(name)?.length ?? PSEUDO_LENGTHS.get(name) ?? UNKNOWN_LENGTH;
    if (this.hops >= MAX_HOPS) return UNKNOWN_LENGTH;
    this.hops++;
    const length = this.returnedLength(resource, name.slice(resource.id.length + 1) || 'Ref');
    this.hops--;
    return length;
  }

  private returnedLength(resource: Resource, attribute: string): number {
    const kind = this.context.locator.kindOf(resource);
    if (!kind?.arn) return UNKNOWN_LENGTH;
    const stated = resource.properties[kind.nameProperty ?? ''];
    const generated = Math.min(
      kind.maxNameLength ?? 255,
      this.stackNameLength + resource.id.length + GENERATED_OVERHEAD,
    );
    const name = Math.max(stated === undefined ? 0 : this.length(stated), mayBeAbsent(stated) ? generated : 0);
    if (attribute === kind.returns?.Name || attribute === kind.returns?.ResourceId) return name;
    // A path, a bus, a revision or a qualifier may stand beside the name.
    const beside = [kind.nameScope, kind.parent, 'Path', kind.parent && 'Name'].map(
      (key) => resource.properties[key ?? ''],
    );
    const extra = beside.reduce<number>(
      (sum, value) => sum + (value ? this.length(value) + 1 : 0),
      kind.arn.includes('*') ? 16 : 0,
    );
    return remember(this.arnOverheads, kind.arn, this.arnOverhead) + name + extra;
  }

  private readonly arnOverhead = (pattern: string): number =>
    this.length(renderPattern(pattern, { Name: '', ResourceId: '', Qualifier: '' }, 'Source') ?? pattern);
}
