import {
  att,
  connector,
  iff,
  imported,
  key,
  lambda,
  mapping,
  ofType,
  queue,
  ref,
  role,
  samFunction,
  sub,
} from '../../support/builders';
import { mended, missingIn } from '../../support/missing-access';
import { allow, awsPolicy, deny, documentOf, inline } from '../../support/written-iam';

const POLLS = ['sqs:ReceiveMessage', 'sqs:DeleteMessage', 'sqs:GetQueueAttributes'];
const LOGS = awsPolicy('service-role/AWSLambdaBasicExecutionRole');
const SAM = { Transform: 'AWS::Serverless-2016-10-31' };
const trusting = (Service) => documentOf({ Effect: 'Allow', Principal: { Service }, Action: 'sts:AssumeRole' });
const roleThat = (statements, more) =>
  role({ ManagedPolicyArns: [LOGS], ...(statements.length > 0 && { Policies: inline(...statements) }), ...more });

const polling = (statements = [], others = {}) => ({
  Role: roleThat(statements),
  Worker: lambda(),
  Jobs: queue(),
  Poller: mapping({ EventSourceArn: att('Jobs') }),
  ...others,
});
const MAY_POLL = [allow(POLLS, att('Jobs'))];

describe('a role that lacks what a use needs', () => {
  test('is reported at the use, with the actions and the connector', () => {
    expect(missingIn(polling())).toMatchObject([
      {
        code: 'missing-access',
        severity: 'warning',
        place: 'Poller.Properties.EventSourceArn',
        message: expect.stringMatching(
          /^EventSourceArn of Poller needs .*sqs:ReceiveMessage.* on Jobs, .* role Role\.$/,
        ),
        fix:
          'Add to Worker: Connectors: {Jobs: [DeleteMessage, GetQueueAttributes, ReceiveMessage]}, ' +
          'and at the top write Transform: ConnectorMacro',
      },
    ]);
  });

  test('is asked only for what it lacks', () => {
    const { Resources } = mended(polling([allow(POLLS.slice(0, 2), att('Jobs'))]));
    expect(Resources.Worker.Connectors).toEqual({ Jobs: ['GetQueueAttributes'] });
  });

  test.each([
    ['access to another queue', polling([allow(POLLS, att('Spare'))], { Spare: queue() })],
    ['a URL where the ARN belongs', polling([allow(POLLS, ref('Jobs'))])],
    ['a name that CloudFormation will not choose', polling([allow(POLLS, sub('arn:aws:sqs:*:*:Jobs'))])],
    ['a connector that only writes', polling([], { Link: connector('Worker', 'Jobs', 'SendMessage') })],
    [
      'a queue from outside',
      polling([], { Poller: mapping({ EventSourceArn: 'arn:aws:sqs:eu-west-1:111122223333:in' }) }),
    ],
    ['no way to log', { Role: role({ AssumeRolePolicyDocument: trusting('lambda.amazonaws.com') }), Worker: lambda() }],
    ['no way to trace', { Role: roleThat([]), Worker: lambda({ TracingConfig: { Mode: 'Active' } }) }],
    ['two uses of one queue', polling([], { Worker: lambda({ DeadLetterConfig: { TargetArn: att('Jobs') } }) })],
  ])('with %s is mended by the advice', (_, resources) => {
    expect(mended(resources).Transform).toBe('ConnectorMacro');
  });

  test('gets just the key, through the service, where only that is missing', () => {
    const { Resources, Transform } = mended(
      polling(MAY_POLL, { Key: key(), Jobs: queue({ KmsMasterKeyId: ref('Key') }) }),
    );
    const Condition = { StringEquals: { 'kms:ViaService': sub('sqs.${AWS::Region}.amazonaws.com') } };
    expect(Resources.Role.Properties.Policies[1].PolicyDocument.Statement).toEqual([
      allow(['kms:Decrypt'], [att('Key')], { Condition }),
    ]);
    expect([Transform, Resources.Key]).toEqual([undefined, key()]);
  });

  test('gets the access only under the condition of the use', () => {
    const { Resources } = mended(polling([], { Poller: mapping({ EventSourceArn: att('Jobs') }, { Condition: 'A' }) }));
    expect(Resources.Worker.Connectors.Jobs.Condition).toBe('A');
  });

  test('keeps the permissions of a connector that is there', () => {
    const resources = polling([], { Worker: lambda({}, { Connectors: { Jobs: ['SendMessage'] } }) });
    const { Resources } = mended(resources, { Transform: 'ConnectorMacro' });
    expect(Resources.Worker.Connectors.Jobs).toEqual(expect.arrayContaining(['SendMessage', 'ReceiveMessage']));
  });

  test("is reported at SAM's event, and the macro is listed before SAM", () => {
    const Events = { Job: { Type: 'SQS', Properties: { Queue: att('Jobs') } } };
    const resources = { Role: roleThat([]), Jobs: queue(), Worker: samFunction({ Role: att('Role'), Events }) };
    expect(missingIn(resources, SAM)[0].place).toMatch(/^Worker\.Properties\.Events\.Job/);
    expect(mended(resources, SAM).Transform).toEqual(['ConnectorMacro', SAM.Transform]);
  });

  test('is reported under the condition of a use that is switched off', () => {
    const Poller = mapping({ EventSourceArn: att('Jobs') }, { Condition: 'A' });
    expect(missingIn(polling([], { Poller }))[0].message).toMatch(/^Under the condition A, /);
    expect(missingIn(polling([iff('A', MAY_POLL[0])], { Poller }))).toEqual([]);
  });
});

describe('what no grant overcomes', () => {
  test('a denial is named', () => {
    expect(missingIn(polling([...MAY_POLL, deny('sqs:Delete*')]))).toMatchObject([
      {
        message: expect.stringContaining('the inline policy own of Role denies that'),
        fix: expect.stringContaining('Leave sqs:DeleteMessage out'),
      },
    ]);
  });

  test('a boundary gets a statement', () => {
    const Limit = ofType('AWS::IAM::ManagedPolicy')({ PolicyDocument: documentOf(allow('logs:*')) });
    const { Resources } = mended(
      polling([], { Limit, Role: roleThat(MAY_POLL, { PermissionsBoundary: ref('Limit') }) }),
    );
    expect(Resources.Limit.Properties.PolicyDocument.Statement[1].Action.sort()).toEqual([...POLLS].sort());
  });

  test('a boundary and the role both get one', () => {
    const Limit = ofType('AWS::IAM::ManagedPolicy')({ PolicyDocument: documentOf(allow('logs:*')) });
    const { Resources } = mended(polling([], { Limit, Role: roleThat([], { PermissionsBoundary: ref('Limit') }) }));
    expect(Resources.Role.Properties.Policies).toHaveLength(1);
  });

  test("a boundary of AWS's has to be replaced", () => {
    const Role = roleThat(MAY_POLL, { PermissionsBoundary: LOGS });
    expect(missingIn(polling([], { Role }))[0].fix).toMatch(/^Add to a boundary of your own, in place of /);
  });

  test('a boundary that another role has too is not widened for both', () => {
    const Limit = ofType('AWS::IAM::ManagedPolicy')({ PolicyDocument: documentOf(allow('logs:*')) });
    const [Role, Admin] = [MAY_POLL, [allow('*')]].map((each) => roleThat(each, { PermissionsBoundary: ref('Limit') }));
    expect(missingIn(polling([], { Limit, Role, Admin }))[0].fix).toContain('No edit is shown');
  });

  describe('a key policy that leaves out the account', () => {
    const Principal = { AWS: 'arn:aws:iam::444455556666:role/admin' };
    const Key = key({ KeyPolicy: documentOf(allow('kms:*', '*', { Principal })) });
    const encrypted = { Key, Jobs: queue({ KmsMasterKeyId: ref('Key') }) };

    test('gets a statement', () => {
      const { Resources } = mended(polling([allow(POLLS)], encrypted));
      expect(Resources.Key.Properties.KeyPolicy.Statement[1]).toMatchObject({ Principal: { AWS: att('Role') } });
    });

    test('gets none that would close a cycle', () => {
      expect(missingIn(polling(MAY_POLL, encrypted))[0].fix).toMatch(/^Allow kms:Decrypt on Key.*dependency cycle\.$/);
    });
  });

  test.each([
    ['', ref('Password')],
    [':password::', sub('${Password}:password::')],
  ])("a secret's ARN without its six characters, and with '%s' after it, is replaced", (tail, expected) => {
    const ValueFrom = sub(`arn:aws:secretsmanager:\${AWS::Region}:\${AWS::AccountId}:secret:shop/db-secret${tail}`);
    const { Resources } = mended({
      Password: ofType('AWS::SecretsManager::Secret')({ Name: 'shop/db-secret' }),
      Role: roleThat([allow('secretsmanager:GetSecretValue', ref('Password'))]),
      Task: ofType('AWS::ECS::TaskDefinition')({
        ExecutionRoleArn: att('Role'),
        ContainerDefinitions: [{ Name: 'app', Image: 'nginx', Secrets: [{ Name: 'PW', ValueFrom }] }],
      }),
    });
    expect(Resources.Task.Properties.ContainerDefinitions[0].Secrets[0].ValueFrom).toEqual(expected);
  });

  test('a trust in another service is one warning', () => {
    const Role = roleThat(MAY_POLL, { AssumeRolePolicyDocument: trusting('states.amazonaws.com') });
    expect(missingIn(polling([], { Role }))).toHaveLength(1);
    expect(mended(polling([], { Role })).Resources.Role.Properties.AssumeRolePolicyDocument.Statement[1]).toEqual({
      Effect: 'Allow',
      Principal: { Service: 'lambda.amazonaws.com' },
      Action: ['sts:AssumeRole'],
    });
  });
});

describe('nothing is said', () => {
  const withPolicy = (arn) => polling([], { Role: role({ ManagedPolicyArns: [arn] }) });
  const nested = ofType('AWS::CloudFormation::Stack')({ Parameters: { RoleName: ref('Role') } });
  const Events = { Job: { Type: 'SQS', Properties: { Queue: att('Jobs') } } };

  test.each([
    ['of a statement that allows it', polling(MAY_POLL)],
    ["of one of AWS's policies that allows it", withPolicy(awsPolicy('service-role/AWSLambdaSQSQueueExecutionRole'))],
    ['of a connector that allows it', polling([], { Link: connector('Worker', 'Jobs', 'Read Write') })],
    ['under Infer', polling(), { Metadata: { ConnectorMacro: { Infer: true } } }],
    ['of a made role', polling([], { Worker: { Type: 'AWS::Lambda::Function', Connectors: {} } })],
    ["of SAM's role", { Jobs: queue(), Worker: samFunction({ Events }) }, SAM],
    ['of a role from outside', polling([], { Worker: lambda({ Role: imported('role') }) })],
    ['of a managed policy from outside', withPolicy(imported('policy'))],
    ['of a resource from outside', polling([allow(POLLS, imported('queues'))])],
    [
      'of an undecided condition',
      polling([allow(POLLS, '*', { Condition: { StringEquals: { 'aws:SourceVpc': 'a' } } })]),
    ],
    ['of a role that a nested stack is handed', polling([], { Nested: nested })],
    ['beside another macro', polling(), { Transform: 'AddPolicies' }],
    ['under IgnoreWarnings', polling(), { Metadata: { ConnectorMacro: { IgnoreWarnings: ['missing-access'] } } }],
    [
      "under one resource's IgnoreWarnings",
      polling([], {
        Poller: mapping(
          { EventSourceArn: att('Jobs') },
          { Metadata: { ConnectorMacro: { IgnoreWarnings: 'missing-access' } } },
        ),
      }),
    ],
    [
      'of an action that the use works without',
      { Role: role({ Policies: inline(allow(['logs:CreateLogStream', 'logs:PutLogEvents'])) }), Worker: lambda() },
    ],
  ])('%s', (_, ...template) => expect(missingIn(...template)).toEqual([]));
});
