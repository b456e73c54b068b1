const PSEUDO = { Partition: 'aws', Region: 'region', AccountId: 'account', URLSuffix: 'amazonaws.com' };

export const kindOf = (type) => String(type).split('::').at(-1);
export const listOf = (value) => [value ?? []].flat().filter((each) => each !== undefined);

/** A plain template at its parameters' defaults, or else their first allowed values. Whatever a resource returns is spelled `<Id>`. */
export class PlainStack {
  constructor(template) {
    this.template = template;

    const existing = Object.entries(template.Resources).filter(([, { Condition }]) => this.holds(Condition));
    this.resources = new Map(
      existing.map(([id, { Type, Properties, DependsOn }]) => [
        id,
        { type: Type, properties: this.resolve(Properties ?? {}), waits: listOf(DependsOn) },
      ]),
    );
    for (const [id, { Metadata }] of existing) {
      const resource = this.resources.get(id);
      const mentions = JSON.stringify([resource.properties, this.resolve(Metadata ?? {})]).matchAll(/<(\w+)>/g);
      resource.waits.push(...[...mentions].map(([, name]) => name));
    }
  }

  /** All that exists by the time this resource is created. */
  before(id) {
    const found = new Set(this.resources.get(id).waits);
    for (const each of found) for (const next of this.resources.get(each)?.waits ?? []) found.add(next);
    return found;
  }

  holds(name) {
    return name === undefined || this.resolve(this.template.Conditions?.[name]) === true;
  }

  resolve(value) {
    if (Array.isArray(value)) return value.map((each) => this.resolve(each)).filter((each) => each !== undefined);
    if (typeof value !== 'object' || value === null) return value;

    const entries = Object.entries(value);
    const [name, operand] = entries.length === 1 ? entries[0] : [];
    if (name === 'Fn::If') return this.resolve(operand[this.holds(operand[0]) ? 1 : 2]);
    if (name === 'Condition' && typeof operand === 'string') return this.holds(operand);
    if (name === 'Ref' || name?.startsWith('Fn::')) return this.call(name, this.resolve(operand));
    return Object.fromEntries(entries.map(([key, each]) => [key, this.resolve(each)]));
  }

  call(name, operand) {
    const [first, second] = listOf(operand);
    if (name === 'Ref' || name === 'Fn::GetAtt') return this.valueOf(listOf(operand).join('.'));
    if (name === 'Fn::Equals') return String(first) === String(second);
    if (name === 'Fn::Not') return !first;
    if (name === 'Fn::And') return operand.every(Boolean);
    if (name === 'Fn::Or') return operand.some(Boolean);
    const mapped = name === 'Fn::FindInMap' ? this.template.Mappings?.[first]?.[second]?.[operand[2]] : undefined;
    if (mapped !== undefined) return mapped;
    if (name === 'Fn::Join') return listOf(second).join(first);
    if (name === 'Fn::Sub')
      return String(first).replace(/\$\{([^!}]+)\}/g, (_, key) => second?.[key] ?? this.valueOf(key));

    // A piece that is cut out of a resource's ARN still stands for that resource.
    return /<\w+>/.exec(JSON.stringify(operand))?.[0] ?? `{${listOf(operand).flat().join(' ')}}`;
  }

  valueOf(name) {
    if (name === 'AWS::NoValue') return undefined;
    if (name.startsWith('AWS::')) return PSEUDO[name.slice('AWS::'.length)] ?? `{${name}}`;

    const [id] = name.split('.');
    if (this.template.Resources[id]) return `<${id}>`;
    const { Default, AllowedValues } = this.template.Parameters?.[id] ?? {};
    return String(Default || AllowedValues?.[0] || `{${name}}`);
  }
}
