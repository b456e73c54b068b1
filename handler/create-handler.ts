import type { LoadedCatalog } from '../lib/catalog/custom/extend-catalog';
import { type Compilation, compile, type Request } from '../lib/compile';
import type { DocumentLocation } from '../lib/read/documents/document-location';
import type { GivenDocuments } from '../lib/read/documents/documents';
import { type Diagnostic, diagnostic, WHOLE_TEMPLATE } from '../lib/support/diagnostics/diagnostic';
import type { Json } from '../lib/support/json';
import { checkEvent, errorMessageOf, type MacroEvent, type MacroResponse, requestIdOf } from './protocol';

const toStandardOutput = (line: string) => void process.stdout.write(line);

export function createHandler(sources: Sources, log: (line: string) => void = toStandardOutput) {
  return async (event: unknown): Promise<MacroResponse> => {
    const startedAt = process.hrtime.bigint();
    const outcome = await respond(event, sources);
    log(logLine(outcome, Number(process.hrtime.bigint() - startedAt) / 1e6));
    return outcome.response;
  };
}

interface Outcome extends Pick<Compilation, 'diagnostics'>, Partial<Pick<Compilation, 'counts'>> {
  response: MacroResponse;
  /** Where an internal error was thrown. */
  fault?: string;
}

/** What the macro reads besides its event. */
interface Sources {
  catalog(): Promise<LoadedCatalog>;
  documents(needed: DocumentLocation[]): Promise<GivenDocuments>;
}

/** Never throws: CloudFormation would show only "Received malformed response". */
async function respond(event: unknown, sources: Sources): Promise<Outcome> {
  const requestId = requestIdOf(event);
  const fail = (diagnostics: Diagnostic[], fragment: Json = {}): Outcome => ({
    diagnostics,
    response: { requestId, status: 'failure', fragment, errorMessage: errorMessageOf(diagnostics) },
  });
  try {
    const malformed = checkEvent(event);
    if (malformed) return fail([malformed]);
    const { catalog, diagnostics: problems } = await sources.catalog();
    if (problems.length > 0) return fail(problems);
    const { fragment: input, params, region, accountId, templateParameterValues } = event as MacroEvent;
    const deployment = {
      region: region ?? undefined,
      accountId: accountId ?? undefined,
      parameterValues: templateParameterValues,
    };
    const { fragment, diagnostics, counts, analysis } = await compileWithDocuments(
      { fragment: input, params, catalog, ...deployment },
      sources,
    );
    if (fragment) return { diagnostics, counts, response: { requestId, status: 'success', fragment } };
    // What is past a limit may be too deep or too large to send back.
    const isSafeToEcho = analysis && diagnostics[0]?.code !== 'limit-exceeded';
    return { ...fail(diagnostics, isSafeToEcho ? input : {}), counts };
  } catch (error) {
    const fix = "Report it, with the macro's log line for this request.";
    return {
      ...fail([diagnostic('internal-error', WHOLE_TEMPLATE, 'The macro failed unexpectedly.', fix)]),
      fault: faultOf(error),
    };
  }
}

/** The first pass shows which files the template needs. */
async function compileWithDocuments(request: Request, sources: Sources): Promise<Compilation> {
  const first = compile(request);
  if (first.neededDocuments.length === 0) return first;
  return compile({ ...request, documents: await sources.documents(first.neededDocuments) });
}

/** An error's message may quote the template; its name and frames do not. */
function faultOf(error: unknown): string {
  if (!(error instanceof Error)) return typeof error;
  const frames = (error.stack ?? '').replace(error.message, '').split('\n').slice(1, 6);
  return [error.name, ...frames.map((frame) => frame.trim())].join(' ');
}

/** One line of JSON a call. Messages quote the template, so only their codes are logged. */
function logLine({ response, diagnostics, counts, fault }: Outcome, milliseconds: number): string {
  const codes: Record<string, number> = {};
  for (const { code } of diagnostics) codes[code] = (codes[code] ?? 0) + 1;
  const { requestId, status } = response;
  const level = status !== 'success' ? 'ERROR' : diagnostics.length > 0 ? 'WARN' : 'INFO';
  const line = { level, requestId, status, ...counts, durationMs: Math.round(milliseconds * 10) / 10, codes, fault };
  return `${JSON.stringify(line)}\n`;
}
