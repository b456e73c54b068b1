import { ENDPOINT_SERVICES, PATH_OPERATIONS, PATH_TARGETS } from '../../../catalog/api-integrations';
import { asObject, type Json, type JsonObject, own } from '../../../support/json';
import type { Texts } from '../../template/texts';
import { AT_RUN_TIME } from '../calls/run-time-text';
import { type Extent, parseForm, parseRequests, renderTemplate } from './mapping-template';

/** One call of a service. The leaves of `input` are flattened text, with `AT_RUN_TIME` for what the caller decides. */
export interface RequestCall {
  service: string;
  region: string;
  /** Missing where it cannot be told. */
  operation: string | undefined;
  input: JsonObject | undefined;
}

/** One choice among an integration's settings. None of them is an `Fn::If`. */
export interface HttpRequest {
  uri: Json;
  method: Json | undefined;
  parameters: Json | undefined;
  template: Json | undefined;
  extent: Extent;
}

const SERVICE_URI = /^arn:[^:]*:apigateway:([^:]*):([^:]+):(path|action)\/(.*)$/s;

/** Nothing where the URI is not that of an AWS service. */
export function requestCalls(
  { uri, method, parameters, template, extent }: HttpRequest,
  texts: Texts,
): RequestCall[] | undefined {
  const [, region = '', endpoint, form, rest = ''] = SERVICE_URI.exec(texts.flatten(uri)) ?? [];
  if (endpoint === undefined) return undefined;

  const { text, variables } = renderTemplate(template ?? '', texts);
  const mapped = mappedParameters(parameters, variables, texts);
  const { service, subdomain } = serviceAt(endpoint);

  const [address = '', ...query] = filledIn(rest, mapped).split(/[?&]/);
  const path =
    form === 'path' ? [subdomain, address.replace(/^\//, '')].filter((each) => each !== undefined).join('/') : '';
  // A query such as `?tagging` makes it another operation.
  const hasSubresource = query.some((field) => !field.includes('='));
  const byPath = form === 'path' && !hasSubresource ? operationAt(service, path, method, texts) : undefined;

  const inUri = {
    ...parseForm(query.join('&')),
    ...Object.fromEntries(mapped.querystring),
    ...(service === 's3' && inS3Headers(mapped.header)),
    ...targetAt(service, path, region, texts),
    ...byPath?.input,
  };
  const bodies = parseRequests(text, extent);

  return (bodies.length > 0 ? bodies : [undefined]).map((body) => {
    // What is sent to a bucket is an object's content, and holds no parameters.
    const { Action, ...input } = { ...(service !== 's3' && body), ...inUri } as JsonObject;
    const named = mapped.header.get('x-amz-target')?.split('.').at(-1) ?? (form === 'action' ? address : Action);
    const operation = byPath?.operation ?? (typeof named === 'string' && /^\w+$/.test(named) ? named : undefined);
    return { service, region, operation, input: body || Object.keys(input).length > 0 ? input : undefined };
  });
}

/** S3 takes a call's parameters as headers: `x-amz-acl` is `Acl`, and `x-amz-copy-source` is `CopySource`. */
function inS3Headers(headers: RequestFields): JsonObject {
  const nameOf = (header: string) => header.slice('x-amz'.length).replace(/-(.)/g, (_, first) => first.toUpperCase());
  const ofS3 = [...headers].filter(([header]) => header.startsWith('x-amz-'));
  return Object.fromEntries(ofS3.map(([header, value]) => [nameOf(header), value]));
}

/** A bucket may stand before the service's name, as in `files.s3`. */
function serviceAt(endpoint: string): { service: string; subdomain?: string } {
  const known = own(ENDPOINT_SERVICES, endpoint);
  const dot = endpoint.lastIndexOf('.');
  if (known !== undefined || dot < 0) return { service: String(known ?? endpoint) };

  const service = endpoint.slice(dot + 1);
  return { service: String(own(ENDPOINT_SERVICES, service) ?? service), subdomain: endpoint.slice(0, dot) };
}

function filledIn(text: string, { path }: MappedParameters): string {
  return text.replace(/\$?\{([^{}]*)\}/g, (_, name: string) => path.get(name) ?? AT_RUN_TIME);
}

function operationAt(service: string, path: string, method: Json | undefined, texts: Texts) {
  const verb = texts.preview(texts.flatten(method ?? '')).toUpperCase();
  // A path that is all the caller's may hold a bucket and a key.
  const spelled = path === AT_RUN_TIME ? `${AT_RUN_TIME}/${AT_RUN_TIME}` : path;

  const candidates = Object.hasOwn(PATH_OPERATIONS, service) ? PATH_OPERATIONS[service] : undefined;
  const found = candidates?.find((each) => each.method === verb && each.path.test(spelled));
  return found && { operation: found.operation, input: { ...found.path.exec(spelled)?.groups } };
}

function targetAt(service: string, path: string, Region: string, texts: Texts): JsonObject {
  const spec = Object.hasOwn(PATH_TARGETS, service) ? PATH_TARGETS[service] : undefined;
  const groups = spec?.path.exec(path)?.groups;
  if (!spec || !groups) return {};
  if (path.includes(AT_RUN_TIME)) return { [spec.parameter]: AT_RUN_TIME };

  const fields: Record<string, string> = { ...groups, Region, Partition: texts.flatten({ Ref: 'AWS::Partition' }) };
  return { [spec.parameter]: spec.arn.replace(/%\{(\w+)\}/g, (_, name: string) => fields[name] ?? '') };
}

/** The fields of one part of the request that an integration sends, as flattened text. */
type RequestFields = Map<string, string>;
type MappedParameters = Record<'path' | 'querystring' | 'header', RequestFields>;

const NAME = /^(?:integration\.request|context\.requestOverride)\.(path|querystring|header)\.(.+)$/;

/** From `RequestParameters`, and then from the overrides that a mapping template sets. Headers are in lower case. */
function mappedParameters(written: Json | undefined, variables: RequestFields, texts: Texts): MappedParameters {
  // A value in single quotes is static. Any other names a part of the caller's request, or a stage variable.
  const stated = Object.entries(asObject(written)).map(
    ([name, value]) => [name, /^'(.*)'$/s.exec(texts.flatten(value))?.[1] ?? AT_RUN_TIME] as const,
  );

  const mapped: MappedParameters = { path: new Map(), querystring: new Map(), header: new Map() };
  for (const [name, value] of [...stated, ...variables]) {
    const [, part, field] = NAME.exec(name) ?? [];
    if (field) mapped[part as keyof MappedParameters].set(part === 'header' ? field.toLowerCase() : field, value);
  }
  return mapped;
}
