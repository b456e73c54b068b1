import type { Origin } from '../../support/diagnostics/diagnostic';
import type { Reporter } from '../../support/diagnostics/reporter';
import { isObject, type Json, type Path } from '../../support/json';
import { LIMITS, tooManyGrants } from '../../support/limits';
import type { Declarations } from '../template/read-stack';
import { CONNECTOR_TYPE } from '../template/stack';
import type { Connector } from './connector';
import { misshapenConnectors, readConnector, readShortForm } from './read-connector';

/** A prefix such as `cognito-idp` holds a hyphen, which a logical ID cannot. */
const IAM_PREFIX = /^[a-z][a-z0-9-]*$/;

const isLoop = (key: string) => key.startsWith('Fn::ForEach');

/** Every connector of the template, standalone or embedded. */
export function findConnectors({ entries }: Declarations, reporter: Reporter): Connector[] {
  const connectors: Connector[] = [];
  for (const [id, entry] of entries) {
    if (isLoop(id) && holdsConnector(entry)) reportLoop(['Resources', id], reporter);
    if (!isObject(entry)) continue;
    if (entry.Type === CONNECTOR_TYPE) {
      connectors.push(readConnector(id, entry, { connector: id, path: ['Resources', id] }, reporter));
    } else if (entry.Connectors !== undefined) {
      readEmbedded(id, entry.Connectors, connectors, reporter);
    }
  }
  return connectors;
}

function readEmbedded(sourceId: string, embedded: Json, connectors: Connector[], reporter: Reporter): void {
  if (!isObject(embedded)) {
    const origin = { path: ['Resources', sourceId, 'Connectors'] };
    reporter.report('invalid-connector', origin, ...misshapenConnectors(embedded));
    return;
  }
  for (const key in embedded) {
    // The short form is small enough for the connectors alone to fill memory.
    if (connectors.length > LIMITS.grants) throw tooManyGrants();
    const entry = embedded[key] ?? null;
    const name = sourceId + (Array.isArray(entry) && IAM_PREFIX.test(key) ? key.replaceAll('-', '') : key);
    const origin: Origin = { connector: name, path: ['Resources', sourceId, 'Connectors', key] };
    if (isLoop(key)) reportLoop(origin.path, reporter);
    else if (Array.isArray(entry)) connectors.push(readShortForm(sourceId, key, entry, origin, reporter));
    else connectors.push(readConnector(name, entry, origin, reporter, sourceId));
  }
}

function holdsConnector(loop: Json): boolean {
  const body = Array.isArray(loop) ? loop[2] : undefined;
  return Object.entries(isObject(body) ? body : {}).some(([key, entry]) => {
    if (isLoop(key)) return holdsConnector(entry);
    return isObject(entry) && (entry.Type === CONNECTOR_TYPE || entry.Connectors !== undefined);
  });
}

function reportLoop(path: Path, reporter: Reporter): void {
  const fix = 'List AWS::LanguageExtensions before ConnectorMacro in Transform.';
  reporter.report('unexpanded-loop', { path }, 'A connector stands in a loop that has not been expanded.', fix);
}
