import { writeResources } from './emit/output/write-resources';
import { withWarnings, writeTemplate } from './emit/output/write-template';
import { type Plan, planOutput } from './emit/plan-output';
import { checkPolicySizes, checkTrustSizes } from './emit/quotas/policy-sizes';
import { checkTemplateSize, isOnlyAdvice } from './emit/quotas/template-size';
import { checkNames } from './read/connectors/check-names';
import { findConnectors } from './read/connectors/find-connectors';
import { warnOfNearMisses } from './read/connectors/near-misses';
import type { Context } from './read/context';
import { createContext, type Surroundings } from './read/create-context';
import type { DocumentLocation } from './read/documents/document-location';
import { readFragment } from './read/template/fragment';
import { dropIgnoredWarnings } from './read/template/ignored-warnings';
import { findReferencedNames } from './read/template/measure';
import { readStack } from './read/template/read-stack';
import { Additions } from './resolve/additions';
import { isAdvisory, markAdvisory, reportAdvisory } from './resolve/advisory';
import { resolveAccess, withRoles } from './resolve/resolve-access';
import type { DiagnosticCode } from './support/diagnostics/codes';
import { type Diagnostic, WHOLE_TEMPLATE } from './support/diagnostics/diagnostic';
import { Reporter } from './support/diagnostics/reporter';
import { asObject, type Json, type JsonObject } from './support/json';
import { LIMITS, LimitExceeded } from './support/limits';

export interface Request extends Surroundings {
  fragment: Json | undefined;
}

export interface Compilation {
  /** Missing after an error, and after a warning under `FailOnWarnings`. */
  fragment?: JsonObject;
  diagnostics: Diagnostic[];
  counts: { connectors: number; generated: number };
  /** The files that it asked for, given or not. */
  neededDocuments: DocumentLocation[];
  /** How the output came about. Missing where the fragment could not be read. */
  analysis?: { context: Context; plan?: Plan };
}

/** A stack with one of these warnings does not deploy, whatever its access. */
const OVER_QUOTA: DiagnosticCode[] = ['resource-count', 'template-size'];

/** Replaces the connectors of a fragment with policies. The input is never changed; the output shares its other parts. */
export function compile(request: Request): Compilation {
  const additions = new Additions();
  const compilation = attempt(request, additions);
  const refusals = refusalsIn(compilation);
  if (refusals.length === 0) return compilation;

  const unasked = compilation.analysis ? additions.unasked(compilation.analysis.context) : [];
  return withoutRefusal(request, compilation, unasked) ?? { ...compilation, fragment: undefined };
}

/** The errors, or else the warnings that `FailOnWarnings` fails on. */
function refusalsIn({ diagnostics, analysis }: Compilation): Diagnostic[] {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0 || !analysis?.context.options.FailOnWarnings) return errors;
  return diagnostics.filter((warning) => !isOnlyAdvice(warning) && !isAdvisory(warning));
}

/** A template that is refused only for what the macro would add to the `unasked` resources still transforms. */
function withoutRefusal(request: Request, refused: Compilation, unasked: string[]): Compilation | undefined {
  const refusals = refusalsIn(refused);
  const blamed = unasked.filter((id) => refusals.some(({ path }) => path[1] === id));

  for (const withheld of blamed.length < unasked.length ? [blamed, unasked] : [unasked]) {
    if (withheld.length === 0) continue;

    const plain = attempt(request, new Additions(withheld), refusals);
    if (refusalsIn(plain).length > 0) continue;

    // A warning alone takes no access away, so that FailOnWarnings does not decide which roles a stack has.
    if (refusals.every(({ code, severity }) => severity === 'warning' && !OVER_QUOTA.includes(code))) {
      for (const warning of refusals) markAdvisory(warning);
      return refused;
    }
    return { ...plain, neededDocuments: refused.neededDocuments };
  }
  return undefined;
}

/** The output is there even after a warning under `FailOnWarnings`. `avoided` says why additions are withheld. */
function attempt(request: Request, additions: Additions, avoided: Diagnostic[] = []): Compilation {
  const reporter = new Reporter(LIMITS.diagnostics);
  const { diagnostics } = reporter;
  const compilation: Compilation = { diagnostics, counts: { connectors: 0, generated: 0 }, neededDocuments: [] };

  try {
    for (const refusal of avoided) {
      const message = `No role is made for ${additions.withheld.join(', ')}, and only the connectors are granted, since more would fail: ${refusal.message}`;
      reportAdvisory(reporter, 'unserved-use', refusal, message, `If the stack needs more: ${refusal.fix}`);
    }
    compilation.fragment = runStages(request, additions, reporter, compilation);
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    diagnostics.length = 0;
    reporter.report('limit-exceeded', WHOLE_TEMPLATE, error.message, 'Split the template, or simplify it.');
  }

  compilation.neededDocuments = compilation.analysis?.context.documents.needed ?? [];
  return compilation;
}

/** CloudFormation takes anything in `Metadata`, so a stack works with a stray `Connectors` or `Infer` there. */
const isStrayMetadata = ({ code, path, connector }: Diagnostic) =>
  (code === 'misplaced-connectors' || code === 'ignored-key') && path.includes('Metadata') && !connector;

function runStages(request: Request, additions: Additions, reporter: Reporter, compilation: Compilation) {
  // Read: what the template says.
  const referenced = findReferencedNames(request.fragment ?? null);
  const fragment = readFragment(request.fragment, reporter);
  if (!fragment) return undefined;

  const asWritten = readStack(fragment.resources);
  const context = createContext(fragment, asWritten.stack, referenced, request, reporter);
  const connectors = findConnectors(asWritten, reporter);
  warnOfNearMisses(asWritten, context);
  for (const warning of reporter.diagnostics.filter(isStrayMetadata)) markAdvisory(warning);
  compilation.analysis = { context };
  compilation.counts.connectors = connectors.length;

  // Resolve: who may do what to what.
  const access = resolveAccess(checkNames(connectors, context), additions, context);
  const declarations = withRoles(asWritten, access.madeRoles, access.filledRoles);

  // Emit: what CloudFormation gets.
  const plan = planOutput(access, declarations, context);
  compilation.analysis.plan = plan;
  const written = writeResources(plan, declarations, context);
  compilation.counts.generated = written.generated.length + access.madeRoles.length;

  const template = writeTemplate(written, plan, context);
  checkTrustSizes(plan.filledRoles, context);
  if (connectors.length > 0 || compilation.counts.generated > 0) {
    checkPolicySizes(plan.policies, context);
    checkTemplateSize(template, written.generated.length, context);
  }

  dropIgnoredWarnings(context);
  const output = withWarnings(template, written.generated, context);
  return fragment.isBare ? asObject(output.Resources) : output;
}
