import { TextDraft } from '../../../documents/edit/text-draft';
import { grantParts } from '../../../lib/inspect/adopt/find-parts';
import { Survey } from '../../../lib/inspect/adopt/survey';
import { Deployment } from '../../../lib/inspect/iam/deployment';
import { inspectTemplate } from '../../../lib/inspect/inspect-template';

/** What is proposed for each statement of the role, before any trial. */
function proposalsFor(statements, worker = '{Type: AWS::Lambda::Function, Properties: {Role: !GetAtt Role.Arn}}') {
  const draft = new TextDraft(`
Transform: ConnectorMacro
Resources:
  Callee: {Type: AWS::Lambda::Function, Properties: {Role: !ImportValue role}}
  Worker: ${worker}
  Role:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument: {Statement: []}
      Policies: [{PolicyName: own, PolicyDocument: {Statement: [${statements}]}}]
Metadata: {Copy: ${worker.startsWith('&') ? '*worker' : 'none'}}
`);
  const deployment = Deployment.of(inspectTemplate(draft.value, {}), {});
  const survey = new Survey(draft.value, deployment, (path) => draft.isShared(path));
  return grantParts(survey, false).map(({ proposal }) => proposal);
}

const INVOKE = '{Effect: Allow, Action: "lambda:InvokeFunction", Resource: !GetAtt Callee.Arn}';
const connectorsOf = (proposal) => proposal.flatMap(({ connectors }) => connectors);

test("no permission for a function's versions is proposed for the function itself", () => {
  const [proposal] = proposalsFor(INVOKE);
  expect(connectorsOf(proposal).map(({ permissions }) => permissions)).toEqual([
    ['InvokeFunction'],
    ['InvokeFunction'],
  ]);
});

test('a statement whose anchor is used is left, and its alias is not', () => {
  const [anchored, alias] = proposalsFor(`&invoke ${INVOKE}, *invoke`);
  expect(anchored).toContain('cannot be changed alone');
  expect(connectorsOf(alias)).not.toEqual([]);
});

test("a connector goes to the role where its holder's text is shared", () => {
  const [proposal] = proposalsFor(
    INVOKE,
    '&worker {Type: AWS::Lambda::Function, Properties: {Role: !GetAtt Role.Arn}}',
  );
  expect(connectorsOf(proposal).map(({ source }) => source)).toEqual(['Role']);
});
