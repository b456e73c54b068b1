import {
  arn,
  att,
  bucket,
  connector,
  imported,
  key,
  lambda,
  ofType,
  queue,
  queuePolicy,
  ref,
  role,
  rule,
  sub,
  times,
  topic,
} from '../../support/builders';
import { mended, missingIn } from '../../support/missing-access';
import { allow, awsPolicy, deny, documentOf } from '../../support/written-iam';

const SEND = 'sqs:SendMessage';
const SNS = { Principal: { Service: 'sns.amazonaws.com' } };
const from = (source) => ({ ...SNS, Condition: { ArnEquals: { 'aws:SourceArn': source } } });
const subscribing = (Endpoint, Protocol = 'sqs') => topic({ Subscription: [{ Protocol, Endpoint }] });

const FAN_OUT = { Placed: subscribing(att('Jobs')), Jobs: queue() };
const guarded = (...statements) => ({ ...FAN_OUT, Other: topic(), Policy: queuePolicy([ref('Jobs')], statements) });

test('a push to a queue under the AWS-managed key is missing, whatever its policy says', () => {
  const Jobs = queue({ KmsMasterKeyId: 'alias/aws/sqs' });
  const allowed = { ...guarded(allow(SEND, att('Jobs'), from(ref('Placed')))), Jobs };
  expect(missingIn(allowed)).toMatchObject([{ message: expect.stringContaining('AWS-managed key') }]);
  expect(missingIn({ ...FAN_OUT, Jobs })[0].fix).toContain('Connectors: {Jobs: [Write]}');

  // For a connector, the macro warns of the key itself.
  expect(missingIn({ ...FAN_OUT, Jobs, Link: connector('Placed', 'Jobs') })).toEqual([]);
});

const WORKER = { Role: role({ ManagedPolicyArns: [awsPolicy('CloudWatchLogsFullAccess')] }), Worker: lambda() };
const permission = ofType('AWS::Lambda::Permission', { Action: 'lambda:InvokeFunction', FunctionName: ref('Worker') });
const targeting = (Arn, more) => rule({ Targets: [{ Id: 'one', Arn, ...more }] });

const API = {
  ...WORKER,
  Api: ofType('AWS::ApiGateway::RestApi')(),
  Get: ofType('AWS::ApiGateway::Method')({
    RestApiId: ref('Api'),
    ResourceId: att('Api', 'RootResourceId'),
    HttpMethod: 'GET',
    Integration: {
      Type: 'AWS_PROXY',
      Uri: sub('arn:aws:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${Worker.Arn}/invocations'),
    },
  }),
};
const forRoute = (route) =>
  permission({
    Principal: 'apigateway.amazonaws.com',
    SourceArn: sub(`arn:aws:execute-api:\${AWS::Region}:\${AWS::AccountId}:\${Api}/${route}`),
  });

const TRAIL = {
  Logs: bucket(),
  Trail: ofType('AWS::CloudTrail::Trail')({ TrailName: 'audit', S3BucketName: ref('Logs') }),
};
const lettingTrailIn = (objects, Condition) => {
  const Principal = { Service: 'cloudtrail.amazonaws.com' };
  const PolicyDocument = documentOf(
    allow('s3:GetBucketAcl', att('Logs'), { Principal }),
    allow('s3:PutObject', sub(`\${Logs.Arn}/${objects}`), { Principal, Condition }),
  );
  return { ...TRAIL, Policy: ofType('AWS::S3::BucketPolicy')({ Bucket: ref('Logs'), PolicyDocument }) };
};
const withAcl = (acl) => ({ StringEquals: { 's3:x-amz-acl': acl } });

describe('a service that is not let in', () => {
  test('is reported at the use, with the action and the connector', () => {
    expect(missingIn(FAN_OUT)).toMatchObject([
      {
        place: 'Placed.Properties.Subscription.0.Endpoint',
        message: expect.stringContaining(
          'needs sqs:SendMessage on Jobs, but no policy gives that to sns.amazonaws.com',
        ),
        fix: 'Add to Placed: Connectors: {Jobs: [Write]}, and at the top write Transform: ConnectorMacro',
      },
    ]);
  });

  test.each([
    ['a policy for another topic', guarded(allow(SEND, '*', from(ref('Other'))))],
    ['a policy for another service', guarded(allow(SEND, '*', { Principal: { Service: 's3.amazonaws.com' } }))],
    [
      "a rule's dead letters",
      { Jobs: queue(), Rule: targeting(imported('target'), { DeadLetterConfig: { Arn: att('Jobs') } }) },
    ],
    ['a rule to a topic with no policy', { Placed: topic(), Rule: targeting(ref('Placed')) }],
    ['a function with no permission', { ...WORKER, Placed: subscribing(att('Worker'), 'lambda') }],
    ['an API with no permission', API],
    [
      'a target group that has a name',
      {
        ...WORKER,
        Group: ofType('AWS::ElasticLoadBalancingV2::TargetGroup')({
          Name: 'web',
          TargetType: 'lambda',
          Targets: [{ Id: att('Worker') }],
        }),
      },
    ],
    ['a permission for another method', { ...API, Allowed: forRoute('*/POST/') }],
    ['a bucket with no policy', TRAIL],
    ['a bucket policy for other keys', lettingTrailIn('trail/*')],
    ['a bucket policy for another ACL', lettingTrailIn('*', withAcl('private'))],
  ])('is let in by the advice: %s', (_, resources) => {
    expect(mended(resources).Transform).toBe('ConnectorMacro');
  });

  test('gets a judged connector for each of many topics, though all together would pass a quota', () => {
    const topics = times(130, (index) => ({ [`Topic${index}`]: subscribing(att('Worker'), 'lambda') }));
    const fixes = missingIn({ ...WORKER, ...topics }).map(({ fix }) => fix);
    expect(fixes).toEqual(
      Object.keys(topics).map(
        (id) => `Add to ${id}: Connectors: {Worker: [Write]}, and at the top write Transform: ConnectorMacro`,
      ),
    );
  });

  test('gets no edit that was not tried, in a template that is too large', () => {
    const [{ fix }] = missingIn({ ...FAN_OUT, ...times(1000, (index) => ({ [`Queue${index}`]: queue() })) });
    expect(fix).toMatch(/^Allow sqs:SendMessage on Jobs to sns.amazonaws.com, [^{]* too large to try/);
  });

  test('gets no edit that would take the stack past its quota of resources', () => {
    const fixWith = (count) =>
      missingIn({ ...FAN_OUT, ...times(count, (index) => ({ [`Queue${index}`]: queue() })) })[0].fix;
    expect(fixWith(497)).toMatch(/^Add to Placed: Connectors/);
    expect(fixWith(498)).toMatch(/No edit is shown, since .* 500 resources\.$/);
  });

  test('is not let in from every trail of the account, where its own has no name', () => {
    const Trail = ofType('AWS::CloudTrail::Trail')({ S3BucketName: ref('Logs') });
    expect(missingIn({ ...TRAIL, Trail })[0].fix).toMatch(/^Set TrailName on Trail /);
  });

  test('is not let in from every route of the API', () => {
    expect(JSON.stringify(mended(API).Resources)).not.toContain('"Worker":["Write"]');
  });

  test("keeps a topic's default policy", () => {
    const { Resources } = mended({ Placed: topic(), Rule: targeting(ref('Placed')) });
    expect(Resources.Rule).toEqual({ ...targeting(ref('Placed')), Metadata: { ConnectorMacro: { Infer: true } } });
  });

  test.each([
    ['has a policy', { KeyPolicy: documentOf(allow('kms:*', '*', { Principal: { AWS: ref('AWS::AccountId') } })) }],
    ['has the default policy', {}],
  ])('gets just the key, where only that is missing and the key %s', (_, properties) => {
    const resources = {
      ...guarded(allow(SEND, '*', SNS)),
      Jobs: queue({ KmsMasterKeyId: ref('Key') }),
      Key: key(properties),
    };
    const { Resources, Transform } = mended(resources);
    expect([Transform, { ...Resources, Key: resources.Key }]).toEqual([undefined, resources]);
    expect(Resources.Key.Properties.KeyPolicy.Statement).toMatchObject([
      { Action: 'kms:*' },
      { ...SNS, Action: ['kms:GenerateDataKey', 'kms:Decrypt'], Condition: expect.any(Object) },
    ]);
  });

  test('is not advised to use a key that it does not support', () => {
    const ServerSideEncryptionByDefault = { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: att('Key') };
    const Principal = { Service: 'logging.s3.amazonaws.com' };
    const warnings = missingIn({
      Key: key(),
      Logs: bucket({ BucketEncryption: { ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault }] } }),
      Files: bucket({ LoggingConfiguration: { DestinationBucketName: ref('Logs') } }),
      Policy: ofType('AWS::S3::BucketPolicy')({
        Bucket: ref('Logs'),
        PolicyDocument: documentOf(allow('s3:PutObject', '*', { Principal })),
      }),
    });
    expect(warnings[0].fix).toMatch(/^No policy helps/);
  });

  test('is given no more of a bucket than its policy publishes', () => {
    const Origins = [{ Id: 'files', DomainName: att('Files', 'RegionalDomainName'), OriginAccessControlId: 'signer' }];
    const distribution = ofType('AWS::CloudFront::Distribution');
    const published = allow('s3:GetObject', sub('${Files.Arn}/public/*'), {
      Principal: { Service: 'cloudfront.amazonaws.com' },
      Condition: { StringEquals: { 'aws:SourceArn': sub('arn:aws:cloudfront::${AWS::AccountId}:distribution/OLD') } },
    });
    const resources = {
      Files: bucket(),
      Site: distribution({ DistributionConfig: { Origins: [{ ...Origins[0], OriginPath: '/private' }] } }),
      Policy: ofType('AWS::S3::BucketPolicy')({ Bucket: ref('Files'), PolicyDocument: documentOf(published) }),
    };
    const { Files, Site } = resources;
    expect(missingIn({ Files, Site })[0].fix).toMatch(/Viewers can then read all of \$\{Files.Arn\}\/private\/\*,/);
    expect(missingIn(resources)[0].fix).toMatch(/only some keys.*would be published\.$/);
  });

  test('because of a denial is not offered a connector', () => {
    const [{ message, fix }] = missingIn(guarded(allow(SEND, '*', SNS), deny('sqs:*', '*', { Principal: '*' })));
    expect(message).toContain('the queue policy of Policy denies that');
    expect(fix).not.toContain('Connectors');
  });

  test("keeps SAM's policies where SAM has deployed the other connectors", () => {
    const resources = { ...FAN_OUT, Spare: queue(), Link: connector('Placed', 'Spare') };
    const { Metadata } = mended(resources, { Transform: 'AWS::Serverless-2016-10-31' });
    expect(Metadata).toEqual({ ConnectorMacro: { KeepSamLogicalIds: true } });
  });
});

test.each([
  ['a policy for this topic', guarded(allow(SEND, '*', from(ref('Placed'))))],
  ['a policy for anyone', guarded(allow('SQS:Send*', '*', { Principal: '*' }))],
  [
    'a denial of plain HTTP',
    guarded(
      allow(SEND, '*', SNS),
      deny('sqs:*', '*', { Principal: '*', Condition: { Bool: { 'aws:SecureTransport': false } } }),
    ),
  ],
  ['a queue from outside', { Placed: subscribing(arn('sqs', 'outside')) }],
  [
    "a topic's default policy",
    { Placed: topic(), Alarm: ofType('AWS::CloudWatch::Alarm')({ AlarmActions: [ref('Placed')] }) },
  ],
  [
    "a log group, whose policies are the account's",
    { Logs: ofType('AWS::Logs::LogGroup')(), Rule: targeting(att('Logs')) },
  ],
  ['a permission for every route', { ...API, Allowed: forRoute('*') }],
  [
    "a bucket policy as CloudTrail's guide has it",
    lettingTrailIn('AWSLogs/${AWS::AccountId}/*', withAcl('bucket-owner-full-control')),
  ],
])('nothing is said of %s', (_, resources) => expect(missingIn(resources)).toEqual([]));

describe("where listing the macro would also give a key to one of SAM's connectors, the fix is by hand", () => {
  const SAM = { Transform: 'AWS::Serverless-2016-10-31' };
  const BY_SAM = {
    ...WORKER,
    Key: key(),
    Locked: queue({ KmsMasterKeyId: ref('Key') }),
    Link: connector('Worker', 'Locked'),
  };
  const notifying = bucket({
    BucketName: 'files',
    NotificationConfiguration: { LambdaConfigurations: [{ Event: 's3:ObjectCreated:*', Function: att('Worker') }] },
  });

  test('a permission, for which a bucket waits', () => {
    const { Resources, Transform } = mended({ ...BY_SAM, Files: notifying }, SAM);
    expect(Transform).toBe(SAM.Transform);
    expect(Resources[Resources.Files.DependsOn[0]].Properties).toMatchObject({
      Principal: 's3.amazonaws.com',
      SourceArn: sub('arn:${AWS::Partition}:s3:::files'),
      SourceAccount: ref('AWS::AccountId'),
    });
  });

  test.each([
    ['a new policy', FAN_OUT, 'JobsPolicy', 1],
    ['a statement in the policy that is there', guarded(allow(SEND, '*', from(ref('Other')))), 'Policy', 2],
  ])('%s', (_, resources, id, length) => {
    const { Statement } = mended({ ...BY_SAM, ...resources }, SAM).Resources[id].Properties.PolicyDocument;
    expect(Statement).toHaveLength(length);
    expect(Statement.at(-1)).toEqual(allow([SEND], [att('Jobs')], from(ref('Placed'))));
  });
});

test.each([
  ['function:${Worker}', 0],
  ['${AWS::AccountId}:function:${Worker}', 0],
  ['function:${Worker}:live', 1],
  ['222222222222:function:${Worker}', 1],
])('a permission on the partial ARN %s leaves %i warnings', (name, count) => {
  const resources = {
    ...WORKER,
    Daily: targeting(att('Worker')),
    Invoke: permission({ FunctionName: sub(name), Principal: 'events.amazonaws.com' }),
  };
  expect(missingIn(resources, {}, { accountId: '111111111111' })).toHaveLength(count);
});
