import { transform } from '../../lib';
import * as b from '../support/builders';
import { Deployment } from '../support/deployment';

const TABLE = 'AWS::DynamoDB::Table';
const FUNCTION = 'AWS::Lambda::Function';
const permission = (statement, more) => ({
  means: 'use it',
  statements: [{ actions: ['acme:Use'], resources: ['%{Arn}'], ...statement }],
  ...more,
});
const vault = (Use = permission()) => ({
  type: 'Acme::Store::Vault',
  arn: 'arn:%{Partition}:acme:%{Region}:%{Account}:vault/%{Name}',
  permissions: { Use },
});

/** Format version 1, with every field that it has. Later releases must keep reading this document as it stands. */
const VERSION_1 = {
  version: 1,
  kinds: [
    {
      type: 'Acme::Store::Vault',
      label: 'vault',
      returns: { Name: 'Ref' },
      arn: 'arn:%{Partition}:acme:%{Region}:%{Account}:vault/%{Name}',
      sameArns: ['arn:%{Partition}:acme:%{Region}:%{Account}:v/%{Name}'],
      partArns: ['arn:%{Partition}:acme:%{Region}:%{Account}:vault/%{Name}/*'],
      notInName: '/',
      nameProperty: 'Name',
      maxNameLength: 32,
      key: { service: 'acme', path: 'Key' },
      permissions: {
        Open: {
          means: 'open it',
          statements: [
            {
              actions: ['acme:Open'],
              resources: ['%{Arn}'],
              optionalResources: ['%{Arn}/%{Qualifier}'],
              condition: { StringEquals: { 'acme:Stack': '${AWS::StackName}' } },
            },
          ],
          withPrefix: [{ actions: ['acme:Open'], resources: ['%{Arn}/%{Prefix}*'] }],
          keyActions: ['kms:Decrypt'],
        },
        Run: {
          means: 'run it',
          requires: 'Open',
          statements: [{ actions: ['acme:Run'], resources: ['%{Arn}'] }],
          passRoles: { paths: ['Role'], service: 'acme.amazonaws.com' },
        },
      },
    },
    {
      type: 'Acme::Run::Job',
      roles: [{ path: 'Steps.*.Role', takes: 'either', serves: ['Vault'] }],
      check: { to: ['Steps.*.Vault'] },
    },
    {
      type: TABLE,
      permissions: {
        Backup: { means: 'back it up', statements: [{ actions: ['dynamodb:CreateBackup'], resources: ['%{Arn}'] }] },
      },
    },
  ],
  pairs: [
    {
      source: 'Acme::Store::Vault',
      destination: 'AWS::SQS::Queue',
      service: 'acme.amazonaws.com',
      sourceArn: '%{Arn}/*',
      sourceAccount: true,
    },
    {
      source: 'Acme::Store::Vault',
      destination: FUNCTION,
      grantTo: 'destination',
      permissions: { Read: { means: 'poll it', statements: [{ actions: ['acme:Poll'], resources: ['%{Arn}'] }] } },
    },
  ],
};

test('a version 1 document adds kinds, role holders, permissions, pushes and pollers', () => {
  const Resources = {
    ...b.WORKER,
    Jobs: b.queue(),
    World: { Type: 'AWS::DynamoDB::GlobalTable' },
    Safe: {
      Type: 'Acme::Store::Vault',
      Properties: { Key: 'far', Role: b.ref('Role') },
      Connectors: { Jobs: ['Write'], Worker: ['Read'] },
    },
    Job: {
      Type: 'Acme::Run::Job',
      Properties: { Steps: [{ Vault: b.ref('Safe'), Role: 'runner' }] },
      Connectors: { Safe: ['Open', 'Run'] },
    },
    Link: b.connector('Worker', { Arn: b.arn('acme', 'v/far'), Prefix: 'a/' }, 'Open'),
    Backup: b.connector('Worker', 'World', 'Backup'),
  };
  const { template, diagnostics } = transform({ Resources }, { profiles: VERSION_1 });
  expect(diagnostics).toEqual([]);
  const safe = b.arn('acme', 'vault/Safe');
  expect(new Deployment(template, '').access).toEqual([
    `Role acme:Open ${b.arn('acme', 'vault/far/a/*')}`,
    `Role acme:Poll ${safe}`,
    'Role dynamodb:CreateBackup World.Arn',
    `acme.amazonaws.com sqs:SendMessage ${b.arn('sqs', 'Jobs')} aws:SourceArn=${safe}/* aws:SourceAccount=${b.ACCOUNT}`,
    `runner acme:Open ${safe} acme:Stack=shop`,
    `runner acme:Run ${safe}`,
    `runner iam:PassRole arn:aws:iam::${b.ACCOUNT}:role/Role iam:PassedToService=acme.amazonaws.com`,
    `runner kms:Decrypt ${b.arn('kms', 'key/far')} kms:ViaService=acme.us-east-1.amazonaws.com`,
  ]);
  expect(template.Resources.Job.DependsOn).toEqual(['JobSafePolicy']);
  expect(transform({ Resources }).template).toBeUndefined();
});

const ofKinds = (...kinds) => ({ version: 1, kinds });
const ofPair = (pair) => ({ version: 1, pairs: [{ source: FUNCTION, destination: TABLE, ...pair }] });

test.each([
  [null, 'Write a map'],
  [{}, 'Write 1'],
  [{ version: 2 }, 'Write 1'],
  [{ version: 1, kind: [] }, 'Did you mean kinds?'],
  [ofKinds(vault(permission({ actions: ['acme:*'] }))), 'no wildcard'],
  [ofKinds(vault(permission({ resources: ['*'] }))), 'names its service'],
  [ofKinds(vault(permission({ resources: ['arn:${AWS::Partition}:s3:::*'] }))), 'more than a wildcard'],
  [ofKinds(vault(permission({ resources: ['%{Arn}/%{Nmae}'] }))), 'Did you mean %{Name}?'],
  [ofKinds(vault(permission({ resources: ['%{Arn}/${Orders}'] }))), 'no variable "${Orders}"'],
  [ofKinds(vault(permission({}, { requires: 'Open' }))), 'no permission Open'],
  [ofKinds(vault(permission({}, { withPrefix: permission().statements }))), 'ignore the prefix'],
  [ofKinds(vault(), vault()), 'listed twice'],
  [ofKinds({ type: 'Acme::A::B', permissions: { Use: permission() } }), 'Add arn or returns'],
  [ofKinds({ type: 'AWS::Serverless::SimpleTable', permissions: { Read: permission() } }), 'cannot be redefined'],
  [ofKinds({ type: TABLE, arn: vault().arn }), 'is built in'],
  [ofPair({ grantTo: 'source', permissions: { Read: permission() } }), 'cannot be redefined'],
  [
    ofPair({ source: TABLE, destination: FUNCTION, grantTo: 'destination', permissions: { Read: permission() } }),
    'cannot be redefined',
  ],
  [ofPair({ destination: 'AWS::SQS::Queue', service: 'lambda.amazonaws.com' }), 'works in another way'],
  [ofPair({ source: 'AWS::SNS::Topic', service: 'sns.amazonaws.com' }), 'cannot push to'],
  [
    ofPair({
      source: 'AWS::KMS::Key',
      destination: FUNCTION,
      service: 'kms.amazonaws.com',
      sourceArn: 'arn:aws:kms:*:*:key/*',
    }),
    'would not confine',
  ],
  [ofPair({ source: 'AWS::Lambda::Funktion' }), `Did you mean ${FUNCTION}?`],
  [ofPair({}), 'neither form'],
])('mistake %# is refused, with its fix', (profiles, words) => {
  const { template, diagnostics } = transform({ Resources: {} }, { profiles });
  expect(template).toBeUndefined();
  expect(diagnostics.map(({ code, message, fix }) => `${code} ${message} ${fix}`)).toEqual([
    expect.stringMatching(/^invalid-profiles/),
  ]);
  expect(`${diagnostics[0].message} ${diagnostics[0].fix}`).toContain(words);
});

test('one permission too large for a policy is warned of', () => {
  const profiles = ofKinds(vault(permission({ actions: Array.from({ length: 400 }, (_, n) => `acme:Action${n}`) })));
  const { diagnostics } = transform(
    { Resources: { Role: b.role(), Link: b.connector('Role', { Type: 'Acme::Store::Vault', Name: 'a' }, 'Use') } },
    { profiles },
  );
  expect(diagnostics.map(({ code }) => code)).toEqual(['policy-near-quota']);
});
