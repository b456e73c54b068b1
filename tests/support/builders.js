export const REGION = 'us-east-1';
export const ACCOUNT = '111122223333';
export const arn = (service, resource) => `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;

export const ref = (Ref) => ({ Ref });
export const att = (id, attribute = 'Arn') => ({ 'Fn::GetAtt': [id, attribute] });
export const sub = (text) => ({ 'Fn::Sub': text });
export const imported = (name) => ({ 'Fn::ImportValue': name });
export const NONE = ref('AWS::NoValue');
export const iff = (condition, ifTrue, ifFalse = NONE) => ({ 'Fn::If': [condition, ifTrue, ifFalse] });

/** A builder takes the resource's properties, then its attributes. */
export const ofType =
  (Type, defaults = {}) =>
  (Properties, attributes) => ({ Type, Properties: { ...defaults, ...Properties }, ...attributes });
export const role = ofType('AWS::IAM::Role');
export const lambda = ofType('AWS::Lambda::Function', { Role: att('Role') });
export const alias = ofType('AWS::Lambda::Alias', { FunctionName: ref('Worker'), Name: 'live' });
export const table = ofType('AWS::DynamoDB::Table', { StreamSpecification: { StreamViewType: 'NEW_IMAGE' } });
export const queue = ofType('AWS::SQS::Queue');
export const topic = ofType('AWS::SNS::Topic');
export const bucket = ofType('AWS::S3::Bucket');
export const rule = ofType('AWS::Events::Rule');
export const key = ofType('AWS::KMS::Key');
export const stateMachine = ofType('AWS::StepFunctions::StateMachine', { RoleArn: att('Role') });
export const mapping = ofType('AWS::Lambda::EventSourceMapping', { FunctionName: ref('Worker') });
export const samFunction = ofType('AWS::Serverless::Function', {
  Runtime: 'nodejs24.x',
  Handler: 'index.handler',
  CodeUri: 's3://code/app.zip',
});
export const queuePolicy = (Queues, Statement, attributes) =>
  ofType('AWS::SQS::QueuePolicy')({ Queues, PolicyDocument: { Statement } }, attributes);

const asEnd = (end) => (typeof end === 'string' ? { Id: end } : Array.isArray(end) ? end.map(asEnd) : end);
export const connector = (source, destination, permissions = 'Write', attributes = {}) => ({
  Type: 'AWS::Serverless::Connector',
  Properties: { Source: asEnd(source), Destination: asEnd(destination), Permissions: permissions.split(' ') },
  ...attributes,
});

export const WORKER = { Role: role(), Worker: lambda() };
export const times = (count, make) => Object.assign({}, ...Array.from({ length: count }, (_, index) => make(index)));

/** A template with the conditions A, B and C. */
export const templateOf = (Resources, sections = {}) => ({
  Conditions: Object.fromEntries([...'ABC'].map((name) => [name, { 'Fn::Equals': [ref('AWS::Region'), name] }])),
  Resources,
  ...sections,
});
