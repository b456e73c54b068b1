import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type YAMLMap } from 'yaml';
import { quote } from '../lib/support/diagnostics/wording';
import { asList, isObject, type Json, type JsonObject } from '../lib/support/json';
import { LIMITS, withCommas } from '../lib/support/limits';
import { DocumentError, overLimit } from './document-error';
import type { SourceMap } from './source-map';
import { readScalar, type Scalar } from './yaml-scalars';

const CORE_TAG = 'tag:yaml.org,2002:';
const RESOLVED_TAGS = ['int', 'float', 'bool', 'null'].map((name) => CORE_TAG + name);

export function readYaml(tree: ParsedNode | undefined, sources: SourceMap): Json {
  return new YamlReader(sources).read(tree ?? null).value;
}

/** `Fn::If` for `!If`. Nothing for a tag of YAML's own. */
export function functionTagged(tag: string | undefined): string | undefined {
  const name = tag?.startsWith('!') ? tag.slice(1) : '';
  if (name === '') return undefined;
  return name === 'Ref' || name === 'Condition' ? name : `Fn::${name}`;
}

/** Turns the syntax tree into values: short tags, anchors and merge keys, as the AWS CLI does. */
class YamlReader {
  /** An anchor is unset while its own node is being read. */
  private readonly anchors = new Map<string, (Scalar & { size: number }) | undefined>();
  private values = 0;
  private aliasedValues = 0;

  constructor(private readonly sources: SourceMap) {}

  read(node: ParsedNode | null): Scalar {
    if (!node) return { value: null };
    if (isAlias(node)) return this.follow(node.source, node.range[0]);
    const before = this.values++;
    if (node.anchor) this.anchors.set(node.anchor, undefined);
    const result = this.applyTag(node, this.untagged(node));
    if (node.anchor) this.anchors.set(node.anchor, { ...result, size: this.values - before });
    return result;
  }

  private follow(name: string, offset: number): Scalar {
    const target = this.anchors.get(name);
    if (!target) {
      const cause = this.anchors.has(name) ? 'stands inside its own anchor' : 'has no anchor before it';
      throw new DocumentError(
        `The alias ${quote(name)} ${cause}.`,
        'Correct it, or quote text that starts with *.',
        offset,
      );
    }
    this.values += target.size;
    this.aliasedValues += target.size;
    if (this.aliasedValues <= LIMITS.aliasedValues) return target;
    throw overLimit(`The aliases expand to over the limit of ${withCommas(LIMITS.aliasedValues)} values.`, offset);
  }

  private untagged(node: ParsedNode): Scalar {
    if (isMap(node)) return { value: this.readMap(node) };
    if (isSeq(node)) {
      const list: Json[] = [];
      for (const item of node.items as ParsedNode[]) {
        const { value, spelling } = this.read(item);
        this.sources.push(list, value, { offset: item.range[0], spelling });
      }
      return { value: list };
    }
    const text = isScalar(node) ? node.source : '';
    const isResolved = node.tag ? RESOLVED_TAGS.includes(node.tag) : isScalar(node) && node.type === 'PLAIN';
    return isResolved ? readScalar(text) : { value: text };
  }

  private applyTag({ tag, range }: ParsedNode, content: Scalar): Scalar {
    if (!tag || tag === '!' || tag.startsWith(CORE_TAG)) return content;
    const name = functionTagged(tag);
    if (!name) throw new DocumentError(`The tag ${quote(tag)} has no meaning here.`, 'Remove it.', range[0]);
    let { value } = content;
    // An attribute may hold dots of its own, as Outputs.Name does.
    if (name === 'Fn::GetAtt' && typeof value === 'string') value = value.split(/\.(.*)/s, 2);
    const call: JsonObject = {};
    this.sources.put(call, name, value, { offset: range[0] });
    return { value: call };
  }

  private readMap({ items, range }: YAMLMap.Parsed): JsonObject {
    const map: JsonObject = {};
    const merged: JsonObject[] = [];
    for (const { key, value: node } of items) {
      const offset = key?.range[0] ?? range[0];
      const name = this.keyOf(key, offset);
      const { value, spelling } = this.read(node);
      if (name !== '<<' || !isScalar(key) || key.type !== 'PLAIN') {
        this.sources.put(map, name, value, { offset, spelling });
        continue;
      }
      const maps = asList(value);
      if (!maps.every(isObject))
        throw new DocumentError('Only maps can be merged with <<.', 'Point it at a map.', offset);
      for (const each of maps) merged.push(each);
    }
    for (const from of merged) {
      for (const [name, value] of Object.entries(from)) {
        if (!Object.hasOwn(map, name))
          this.sources.put(map, name, value, this.sources.get(from, name) ?? { offset: range[0] });
      }
    }
    return map;
  }

  /** A key is always text: `on` and `404` stay as they are written. */
  private keyOf(key: ParsedNode | null, offset: number): string {
    const { value } = this.read(key);
    if (typeof value === 'object' && value !== null) {
      const fix = 'Write the key as text. Put quotes around a value that starts with {{.';
      throw new DocumentError('A key is a map, a list or a function.', fix, offset);
    }
    return isScalar(key) ? key.source : String(value ?? '');
  }
}
