import type { Diagnostic } from '../../support/diagnostics/diagnostic';
import { own } from '../../support/json';
import type { Context } from '../context';
import { ownOption, readCodes } from './options';

type Reads = Pick<Context, 'fragment' | 'stack' | 'options'>;

/** Whether `IgnoreWarnings` hides it. The nearest list counts: the connector's, the resource's, or the template's. */
export function isIgnored({ code, severity, path }: Diagnostic, { fragment, stack, options }: Reads): boolean {
  if (severity !== 'warning') return false;

  const [section, id, key, name] = path.map(String);
  const declaredId = section === 'Resources' && id !== undefined ? (stack.get(id)?.owner?.id ?? id) : '';
  const resource = own(fragment.resources, declaredId);
  const connector = key === 'Connectors' ? own(own(resource, key), name ?? '') : undefined;
  const nearest = ownOption(connector, 'IgnoreWarnings') ?? ownOption(resource, 'IgnoreWarnings');

  const codes = nearest === undefined ? options.IgnoreWarnings : readCodes(nearest).value;
  return !!codes?.includes(code);
}

export function dropIgnoredWarnings(context: Reads & Pick<Context, 'reporter'>): void {
  const { diagnostics } = context.reporter;
  const all = diagnostics.splice(0);
  for (const found of all) if (!isIgnored(found, context)) diagnostics.push(found);
}
