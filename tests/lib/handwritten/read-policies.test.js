import { IN_OWN_FORM, POLICY_PLACES, UNREAD_POLICY_PLACES } from '../../../lib/catalog/iam/resource-policies';
import { guardsResource } from '../../../lib/inspect/iam/policy';
import { readPolicies } from '../../../lib/inspect/iam/read-policies';
import { defaultPolicies } from '../../../lib/inspect/iam/resource-policies';
import { valueAt } from '../../../lib/support/json';
import * as b from '../../support/builders';
import { allProperties, hasPath, specOf } from '../../support/specification';
import { allow, awsPolicy, contextOf, deny, documentOf, inline, roleWith } from '../../support/written-iam';

const { att, iff, imported, ofType, ref, sub } = b;
const SEND = 'sqs:SendMessage';
const SENDING = documentOf(allow(SEND, att('Jobs')));

/** One line for each statement, or for each policy that has none. */
function linesOf(resources) {
  const context = contextOf({ Jobs: b.queue(), ...resources });
  const show = (value) => context.texts.show(value);

  const written = readPolicies(context).filter(({ isImplicit }) => !isImplicit);

  return written.flatMap((policy) => {
    const { via, attachments, statements, unread, guard } = policy;
    const holders = attachments.map(({ resource, value }) => resource?.id ?? show(value));
    const granteesOf = ({ principals }) => {
      if (guardsResource(policy)) return principals.map(({ value }) => show(value));
      return holders.length > 0 ? holders : ['whoever is given it'];
    };
    const lines = statements.flatMap((each) =>
      granteesOf(each).flatMap((grantee) =>
        each.resources.map((resource) => {
          const actions = each.actions.map(({ value }) => show(value));
          return [
            `${grantee} | ${via} |`,
            each.effect,
            actions,
            show(resource.value),
            ...guard,
            ...resource.guard,
          ].join(' ');
        }),
      ),
    );
    return [...lines, ...unread.map(({ value }) => `${via} | unread: ${value}`)];
  });
}

describe('reads', () => {
  const ALLOWED = `Allow ${SEND} \${Jobs.Arn}`;
  const toTopics = allow(SEND, att('Jobs'), { Principal: { Service: 'sns.amazonaws.com' } });

  test.each([
    ['an inline policy', { Role: roleWith(...SENDING.Statement) }, [`Role | inline policy own | ${ALLOWED}`]],
    ['a denial', { Role: roleWith(deny('s3:*', '*')) }, ['Role | inline policy own | Deny s3:* *']],
    [
      'a policy of a role and of a user from outside',
      {
        Role: b.role(),
        Own: ofType('AWS::IAM::Policy')({ Roles: [ref('Role')], Users: ['ann'], PolicyDocument: SENDING }),
      },
      [`Role | policy Own | ${ALLOWED}`, `ann | policy Own | ${ALLOWED}`],
    ],
    [
      'a managed policy that nobody has',
      { Shared: ofType('AWS::IAM::ManagedPolicy')({ PolicyDocument: SENDING }) },
      [`whoever is given it | managed policy Shared | ${ALLOWED}`],
    ],
    [
      "one of AWS's policies, by its name alone",
      { Worker: b.samFunction({ Policies: 'AdministratorAccess' }) },
      ['WorkerRole | managed policy AdministratorAccess | Allow * *'],
    ],
    [
      'a document in an Fn::Sub',
      {
        Role: b.role({
          Policies: [
            { PolicyName: 'own', PolicyDocument: sub(JSON.stringify(documentOf(allow(SEND, '${Jobs.Arn}')))) },
          ],
        }),
      },
      [`Role | inline policy own | ${ALLOWED}`],
    ],
    [
      'each branch of an Fn::If',
      { Role: roleWith(iff('A', allow(SEND, iff('B', att('Jobs'), '*')))) },
      [`Role | inline policy own | ${ALLOWED} +A +B`, `Role | inline policy own | Allow ${SEND} * +A -B`],
    ],
    [
      'a queue policy',
      { Policy: b.queuePolicy([ref('Jobs')], toTopics) },
      [`sns.amazonaws.com | queue policy | ${ALLOWED}`],
    ],
    [
      'a permission for an account',
      { Invoke: ofType('AWS::Lambda::Permission')({ FunctionName: 'app', Action: 'lambda:*', Principal: b.ACCOUNT }) },
      [`${b.ACCOUNT} | Lambda permission | Allow lambda:* *`],
    ],
    [
      'a public layer',
      {
        Open: ofType('AWS::Lambda::LayerVersionPermission')({
          LayerVersionArn: imported('layer'),
          Action: 'lambda:GetLayerVersion',
          Principal: '*',
        }),
      },
      ['* | layer permission | Allow lambda:GetLayerVersion *'],
    ],
  ])('%s', (_, resources, expected) => expect(linesOf(resources)).toEqual(expected));
});

describe('says that it cannot read', () => {
  const included = { 'Fn::Transform': { Name: 'AWS::Include', Parameters: { Location: 's3://shared/policy.json' } } };
  const withDocument = (PolicyDocument) => b.role({ Policies: [{ PolicyName: 'own', PolicyDocument }] });
  const api = ofType('AWS::Serverless::Api', { StageName: 'live' });

  test.each([
    [withDocument(imported('policy')), 'its document is an Fn::ImportValue'],
    [withDocument(included), 'its document is an Fn::Transform'],
    [withDocument('{"Statement": '), 'its document is text that is not JSON'],
    [withDocument({}), 'its document has no Statement'],
    [roleWith({ Effect: 'allow', Action: SEND }), 'the Effect of a statement is allow, not Allow or Deny'],
    [roleWith({ Effect: 'Allow' }), 'a statement has no Action'],
    [roleWith(allow(imported('actions'))), 'an action is ${import actions}'],
    [b.role({ Policies: [7] }), 'it is the value 7'],
    [b.role({ ManagedPolicyArns: [imported('policy')] }), 'it is kept outside the template'],
    [b.role({ ManagedPolicyArns: [awsPolicy('constructor')] }), 'AWS had no managed policy of that name'],
    [b.samFunction({ Policies: [{ FuturePolicy: {} }] }), 'SAM had no policy template of that name'],
    [b.samFunction({ Policies: [{ S3ReadPolicy: {} }] }), 'it is given no BucketName'],
    [ofType('AWS::IoT::Policy')({ PolicyDocument: SENDING }), 'no policy in that property of an AWS::IoT::Policy'],
    [ofType('AWS::ACMPCA::Permission')({ Actions: ['IssueCertificate'] }), 'an AWS::ACMPCA::Permission'],
    [ofType('AWS::XRay::ResourcePolicy')({ PolicyDocument: imported('policy') }), 'an AWS::XRay::ResourcePolicy'],
    [ofType('AWS::Future::Thing')({ Access: documentOf(iff('A', allow(SEND))) }), 'an AWS::Future::Thing'],
    [
      b.table({
        ResourcePolicy: { PolicyDocument: SENDING },
        StreamSpecification: { ResourcePolicy: { PolicyDocument: SENDING } },
      }),
      'an AWS::DynamoDB::Table',
    ],
    [
      ofType('AWS::Serverless::StateMachine')({
        Events: {
          Start: {
            Type: 'Api',
            Properties: { Path: '/', Method: 'post', Auth: { ResourcePolicy: { IpRangeWhitelist: ['10.0.0.0/8'] } } },
          },
        },
      }),
      'SAM names no stage',
    ],
    [api({ Auth: { ResourcePolicy: imported('policy') } }), 'it is an Fn::ImportValue'],
    [
      api({ DefinitionBody: included, Auth: { ResourcePolicy: { IpRangeWhitelist: ['10.0.0.0/8'] } } }),
      'the routes of a body that is not read',
    ],
  ])('%j', (Holder, expected) => {
    expect(linesOf({ Holder }).filter((line) => line.includes('unread'))).toEqual([expect.stringContaining(expected)]);
  });
});

test('each statement, action and resource that is spelled out has the path to its text', () => {
  const statements = [allow([SEND, iff('A', 'sqs:PurgeQueue')], att('Jobs')), iff('B', allow('s3:*'))];
  const resources = {
    Jobs: b.queue(),
    Role: b.role({ Policies: inline(...statements), ManagedPolicyArns: [awsPolicy('AmazonSQSFullAccess')] }),
    Worker: b.samFunction({ Policies: [documentOf(...statements)] }),
  };

  const spelledOut = readPolicies(contextOf(resources))
    .flatMap((policy) => policy.statements)
    .filter(({ isSpelledOut }) => isSpelledOut);
  const parts = spelledOut.flatMap((each) => [each, ...each.actions, ...each.resources]);

  expect(spelledOut).toHaveLength(4);
  for (const { path, value } of parts) expect(valueAt({ Resources: resources }, path)).toEqual(value);
});

test.each(['', {}, ref('AWS::NoValue')])('%j is no policy', (Policy) => {
  const types = ['ApiGateway::RestApi', 'Events::EventBus', 'S3::AccessPoint', 'Oam::Sink'];
  const resources = types.map((type, index) => [`Holder${index}`, ofType(`AWS::${type}`)({ Policy })]);
  expect(readPolicies(contextOf(Object.fromEntries(resources)))).toEqual([]);
});

test('a key has the default policy whenever its own is left out', () => {
  const context = contextOf({ Key: b.key({ KeyPolicy: iff('A', SENDING, ref('AWS::NoValue')) }) });
  expect(defaultPolicies(readPolicies(context), context)).toMatchObject([{ isDefaultUnless: [['+A']] }]);
});

describe('by the resource specification', () => {
  test('each property that is called like a policy is read, named as unread, or gives no access', () => {
    const isCalledSo = /(Policy(Document|Text)|(^|\.|Resource|Access|Inline|Session|Key|Repository|Point)Policy)$/;
    const isKnown = ({ type, path }) =>
      /^AWS::(IAM|Serverless)::/.test(type) ||
      IN_OWN_FORM.includes(type) ||
      [POLICY_PLACES[type]?.document ?? [], UNREAD_POLICY_PLACES.get(type) ?? []]
        .flat()
        .some((known) => path.startsWith(known));

    const others = allProperties().filter(
      (each) => isCalledSo.test(each.path) && each.holds !== 'ref' && !isKnown(each),
    );
    expect([...new Set(others.map(({ type }) => type))].sort()).toEqual([
      'AWS::Config::ConfigRule',
      'AWS::Config::OrganizationConfigRule',
      'AWS::ECR::Repository',
      'AWS::IVS::Channel',
      'AWS::NetworkManager::CoreNetwork',
      'AWS::OpenSearchServerless::LifecyclePolicy',
      'AWS::OpenSearchServerless::SecurityPolicy',
      'AWS::ResilienceHub::ResiliencyPolicy',
      'AWS::SES::ReceiptFilter',
    ]);
  });

  test('each property that is named as unread exists', () => {
    const places = [...UNREAD_POLICY_PLACES].flatMap(([type, paths]) => paths.map((path) => [type, path]));
    expect(places.filter(([type, path]) => !hasPath(specOf(type).properties, path.split('.')))).toEqual([]);
  });
});
