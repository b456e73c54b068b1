import * as b from '../support/builders';
import { build } from '../support/macro';

const { arn, att, connector, iff, ofType, ref, sub } = b;
const KeyName = ofType('AWS::KMS::Alias')({ AliasName: 'alias/shop', TargetKeyId: ref('Key') });
const base = { ...b.WORKER, Key: b.key(), KeyName, Placed: b.topic() };
const keyAccess = ({ access }) => access.filter((line) => line.includes(' kms:'));
const via = (service, region = b.REGION) => `kms:ViaService=${service}.${region}.amazonaws.com`;
const keyArn = (id) => arn('kms', `key/${id}`);
const decrypts = (id, more = '') => `Role kms:Decrypt ${keyArn(id)} ${via('sqs')}${more}`;
const sections = { Parameters: { Given: { Type: 'String' } } };
const queueUnder = (KmsMasterKeyId, link = connector('Worker', 'Jobs', 'Read')) => ({
  ...base,
  Jobs: b.queue({ KmsMasterKeyId }),
  Link: link,
});

describe('a role', () => {
  const FORMS = [
    [keyArn('far'), [decrypts('far')]],
    ['1234-abcd', [decrypts('1234-abcd')]],
    ['alias/shop', [decrypts('Key')]],
    ['alias/far', [decrypts('*', ' kms:ResourceAliases=alias/far')]],
    [arn('kms', 'alias/far'), [decrypts('*', ' kms:ResourceAliases=alias/far')]],
    ['alias/aws/sqs', []],
    ['', []],
  ];

  test.each([
    ...[ref('Key'), att('Key'), att('Key', 'KeyId'), ref('KeyName'), sub('${Key.Arn}')].map((key) => [
      key,
      [decrypts('Key')],
    ]),
    ...FORMS,
  ])('gets the key %j', async (key, expected) => {
    expect(keyAccess((await build(queueUnder(key))).deploy())).toEqual(expected);
  });

  test.each(FORMS)('gets the key %j from a parameter, without its value in the output', async (Given, expected) => {
    const { deploy, resources } = await build(queueUnder(ref('Given')), { sections, parameters: { Given } });
    expect(keyAccess(deploy())).toEqual(expected);
    expect(JSON.stringify(resources.LinkPolicy)).not.toMatch(/far|1234/);
  });

  test.each([b.imported('Key'), ref('Given')])('is not given a guess at %j, and KeyArn settles it', async (key) => {
    expect(
      keyAccess((await build(queueUnder(key), { sections, warnings: ['unknown-encryption-key'] })).deploy()),
    ).toEqual([]);
    const link = connector('Worker', { Id: 'Jobs', KeyArn: b.imported('KeyArn') }, 'Read');
    expect(keyAccess((await build(queueUnder(key, link), { sections })).deploy())).toEqual([
      `Role kms:Decrypt import:KeyArn ${via('sqs')}`,
    ]);
  });

  test('gets the key that Fn::If chooses', async () => {
    const { deploy } = await build({
      ...queueUnder(iff('A', ref('Key'), iff('B', 'far'))),
      Key: b.key({}, { Condition: 'A' }),
      KeyName: b.topic(),
    });
    expect(['A', 'B', ''].map((holding) => keyAccess(deploy(holding)))).toEqual([
      [decrypts('Key')],
      [decrypts('far')],
      [],
    ]);
  });

  const byDefault = { ServerSideEncryptionByDefault: { KMSMasterKeyID: ref('Key') } };
  const replicas = [
    { Region: 'eu-west-1', SSESpecification: { KMSMasterKeyId: 'far' } },
    { Region: ref('AWS::Region'), SSESpecification: { KMSMasterKeyId: ref('Key') } },
  ];
  test.each([
    ['sqs', b.queue({ KmsMasterKeyId: ref('Key') }), { Send: 'Decrypt GenerateDataKey', Consume: 'Decrypt' }],
    ['sns', b.topic({ KmsMasterKeyId: ref('Key') }), { Write: 'Decrypt GenerateDataKey' }],
    [
      's3',
      b.bucket({ BucketEncryption: { ServerSideEncryptionConfiguration: [byDefault] } }),
      { Read: 'Decrypt', Put: 'Decrypt GenerateDataKey', Delete: '' },
    ],
    [
      'dynamodb',
      b.table({ SSESpecification: { KMSMasterKeyId: ref('Key') } }),
      { Read: 'Decrypt', Write: 'Decrypt', Describe: '' },
    ],
    ['dynamodb', ofType('AWS::DynamoDB::GlobalTable')({ Replicas: replicas }), { Read: 'Decrypt' }],
    [
      'kinesis',
      ofType('AWS::Kinesis::Stream')({ StreamEncryption: { KeyId: ref('Key') } }),
      { Read: 'Decrypt', Write: 'GenerateDataKey' },
    ],
    [
      'secretsmanager',
      ofType('AWS::SecretsManager::Secret')({ KmsKeyId: ref('Key') }),
      { Read: 'Decrypt', Write: 'Decrypt GenerateDataKey' },
    ],
  ])('gets the least that it needs through %s', async (service, Target, needs) => {
    for (const [permission, actions] of Object.entries(needs)) {
      const { deploy } = await build({ ...base, Target, Link: connector('Worker', 'Target', permission) });
      expect(keyAccess(deploy())).toEqual(
        actions
          .split(' ')
          .filter(Boolean)
          .map((action) => `Role kms:${action} ${keyArn('Key')} ${via(service)}`),
      );
    }
  });

  test("gets an outside resource's key through that resource's region", async () => {
    const { deploy } = await build({
      ...base,
      Link: connector('Worker', { Arn: 'arn:aws:sqs:eu-west-1:111122223333:far', KeyArn: keyArn('far') }, 'Read'),
    });
    expect(keyAccess(deploy())).toEqual([`Role kms:Decrypt ${keyArn('far')} ${via('sqs', 'eu-west-1')}`]);
  });

  test('gets nothing under KeyAccess: false', async () => {
    expect(keyAccess((await build(queueUnder(ref('Key')), { params: { KeyAccess: false } })).deploy())).toEqual([]);
  });

  test.each([
    [sub('arn:aws:iam::${AWS::AccountId}:root'), 'kms:*', []],
    [att('Role'), 'kms:Decrypt', []],
    [sub('arn:aws:iam::${AWS::AccountId}:root'), 'kms:Describe*', ['key-policy-needed']],
    ['arn:aws:iam::111122223333:role/admin', 'kms:*', ['key-policy-needed']],
  ])('is warned only if a key policy for %j with %s shuts it out', async (AWS, Action, warnings) => {
    const Key = b.key({ KeyPolicy: { Statement: [{ Effect: 'Allow', Principal: { AWS }, Action, Resource: '*' }] } });
    expect((await build({ ...queueUnder(ref('Key')), Key }, { warnings })).diagnostics).toHaveLength(warnings.length);
  });
});

describe('a service', () => {
  const push = connector('Placed', 'Jobs');
  const ACCOUNT_KEEPS_KEY = `arn:aws:iam::${b.ACCOUNT}:root kms:* Key`;
  const uses = (service, constraint) =>
    ['Decrypt', 'GenerateDataKey'].map((action) => `${service}.amazonaws.com kms:${action} Key${constraint}`);
  const fromPlaced = uses('sns', ` aws:SourceArn=${arn('sns', 'Placed')}`);

  test('gets a statement for its source, and the account keeps a key that had no policy', async () => {
    expect(keyAccess((await build(queueUnder(ref('KeyName'), push))).deploy())).toEqual([
      ACCOUNT_KEEPS_KEY,
      ...fromPlaced,
    ]);
  });

  test("joins the key's own policy, under its connector's condition", async () => {
    const own = { Statement: { Effect: 'Allow', Principal: { AWS: 'admin' }, Action: 'kms:*', Resource: '*' } };
    const { deploy } = await build({
      ...queueUnder(ref('Key'), { ...push, Condition: 'A' }),
      Key: b.key({ KeyPolicy: iff('B', own) }),
    });
    expect(['AB', 'B', 'A'].map((holding) => keyAccess(deploy(holding)))).toEqual([
      ['admin kms:* Key', ...fromPlaced],
      ['admin kms:* Key'],
      [ACCOUNT_KEEPS_KEY, ...fromPlaced],
    ]);
  });

  test.each([
    [{ TopicName: 'Placed' }, fromPlaced],
    [{}, uses('sns', ` aws:SourceAccount=${b.ACCOUNT}`)],
  ])("is confined by its source's name or account where the ARN would be a cycle: %j", async (properties, expected) => {
    const { deploy } = await build({
      ...queueUnder(ref('Key'), push),
      Placed: b.topic({ ...properties, KmsMasterKeyId: ref('Key') }),
    });
    expect(keyAccess(deploy())).toEqual([ACCOUNT_KEEPS_KEY, ...expected]);
  });

  test('is unconfined where EventBridge names no source', async () => {
    const { deploy } = await build({
      ...base,
      Placed: b.topic({ KmsMasterKeyId: ref('Key') }),
      Nightly: b.rule(),
      Link: connector('Nightly', 'Placed'),
    });
    expect(keyAccess(deploy())).toEqual([ACCOUNT_KEEPS_KEY, ...uses('events', '')]);
  });

  test('an outside key gets a warning with the statement to add', async () => {
    const { diagnostics } = await build(queueUnder(keyArn('far'), push), { warnings: ['key-policy-needed'] });
    expect(JSON.parse(diagnostics[0].fix.replace(/^[^{]*/, ''))).toMatchObject({
      Principal: { Service: 'sns.amazonaws.com' },
      Action: ['kms:GenerateDataKey', 'kms:Decrypt'],
    });
  });

  test('an AWS-managed key gets a warning', async () => {
    const { diagnostics } = await build(queueUnder('alias/aws/sqs', push), { warnings: ['aws-managed-key'] });
    expect(diagnostics[0].message).toContain('alias/aws/sqs');
  });
});
