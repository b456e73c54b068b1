import { existsSync } from 'node:fs';
import { isAbsolute, join, posix, relative, sep } from 'node:path';
import { isLoop } from '../lib/inspect/expand/expand-loops';
import { KnownValues } from '../lib/inspect/expand/known-values';
import { mapChildren } from '../lib/inspect/expand/map-children';
import { isInclude } from '../lib/inspect/expand/read-includes';
import { functionOf } from '../lib/read/template/intrinsics';
import { SAM_PREFIX } from '../lib/read/template/stack';
import { asObject, type Json, type JsonObject, own } from '../lib/support/json';
import { folderOf } from './input-file';
import { isStream } from './write-output';

const MAPPING_TEMPLATES = ['RequestMappingTemplateS3Location', 'ResponseMappingTemplateS3Location'];

/** By type, where `aws cloudformation package`, `sam package` and `sam build` follow a local path. `*` is any key. */
const PATH_PROPERTIES: Record<string, string[]> = {
  'AWS::ApiGateway::RestApi': ['BodyS3Location'],
  'AWS::ApiGatewayV2::Api': ['BodyS3Location'],
  'AWS::AppSync::FunctionConfiguration': ['CodeS3Location', ...MAPPING_TEMPLATES],
  'AWS::AppSync::GraphQLSchema': ['DefinitionS3Location'],
  'AWS::AppSync::Resolver': ['CodeS3Location', ...MAPPING_TEMPLATES],
  'AWS::CloudFormation::ModuleVersion': ['ModulePackage'],
  'AWS::CloudFormation::ResourceVersion': ['SchemaHandlerPackage'],
  'AWS::CloudFormation::Stack': ['TemplateURL'],
  'AWS::CloudFormation::StackSet': ['TemplateURL'],
  'AWS::CodeCommit::Repository': ['Code.S3'],
  'AWS::ElasticBeanstalk::ApplicationVersion': ['SourceBundle'],
  'AWS::Glue::Job': ['Command.ScriptLocation'],
  'AWS::Lambda::Function': ['Code'],
  'AWS::Lambda::LayerVersion': ['Content'],
  'AWS::Serverless::Api': ['DefinitionUri'],
  'AWS::Serverless::Application': ['Location'],
  'AWS::Serverless::Function': ['CodeUri'],
  'AWS::Serverless::GraphQLApi': ['SchemaUri', 'Functions.*.CodeUri', 'Resolvers.*.*.CodeUri'],
  'AWS::Serverless::HttpApi': ['DefinitionUri'],
  'AWS::Serverless::LayerVersion': ['ContentUri'],
  'AWS::Serverless::StateMachine': ['DefinitionUri'],
  'AWS::StepFunctions::StateMachine': ['DefinitionS3Location'],
};

/** Where this property is left out, packaging uploads the template's own folder. */
const FOLDER_BY_DEFAULT: Record<string, string> = {
  'AWS::ElasticBeanstalk::ApplicationVersion': 'SourceBundle',
  'AWS::Lambda::Function': 'Code',
  'AWS::Lambda::LayerVersion': 'Content',
  'AWS::Serverless::Function': 'CodeUri',
  'AWS::Serverless::LayerVersion': 'ContentUri',
};

/** These name an image, which is a path only where such an archive exists. */
const IMAGE_PROPERTIES: Record<string, string[]> = {
  'AWS::Lambda::Function': ['Code.ImageUri'],
  'AWS::Serverless::Function': ['ImageUri'],
};

/** In a resource's `Metadata`, for `sam build`. A `Dockerfile` is found from its context, and stays as it is. */
const BUILD_PATHS = ['DockerContext', 'ContextPath', 'ProjectRootDirectory', 'WorkingDirectory', 'aws:asset:path'];

/** In the template's `Metadata`, for `sam publish`. */
const PUBLISHED_PATHS = ['AWS::ServerlessRepo::Application.LicenseUrl', 'AWS::ServerlessRepo::Application.ReadmeUrl'];

type Change = (value: Json) => Json;

/** A URL, a path from the root or from a drive, or text whose start is not known. */
const NOT_RELATIVE = /^(\w+:|[\\/]|\$\{|\{\{|$)/;

/** The template with each relative path changed so that it leads to the same file from the folder of `toFile`. */
export function relocatePaths(
  template: JsonObject,
  fromFile: string,
  toFile: string | undefined,
  parameterValues?: JsonObject,
): JsonObject {
  if (toFile === undefined || isStream(toFile)) return template;
  const from = folderOf(fromFile);
  const wayBack = relative(folderOf(toFile), from).replaceAll(sep, '/');
  if (wayBack === '') return template;

  const rebased = (path: string) => (NOT_RELATIVE.test(path) ? path : posix.join(wayBack, path));
  const known = new KnownValues(template, { parameterValues });
  function move(value: Json): Json {
    const moved = changeText(value, rebased);
    // sam build also follows a path that comes from a parameter or a mapping.
    const path = moved === value && functionOf(value) ? known.of(value) : undefined;
    return typeof path === 'string' && !NOT_RELATIVE.test(path) ? { 'Fn::Join': ['/', [wayBack, value]] } : moved;
  }
  const moveArchive = (value: Json) =>
    changeText(value, (path) => (!isAbsolute(path) && existsSync(join(from, path)) ? rebased(path) : path));

  function moveProperties(type: string, properties: Json): Json {
    const withPaths = changeAt(properties, listFor(PATH_PROPERTIES, type), move);
    return changeAt(withPaths, listFor(IMAGE_PROPERTIES, type), moveArchive);
  }

  function moveResource(resource: Json, key: string | number): Json {
    if (isLoop(String(key))) return changeAt(resource, ['2'], (body) => mapChildren(body, moveResource));
    const explicit = withDefaultFolder(resource, template.Globals);
    const type = String(own(resource, 'Type'));
    const withProperties = changeAt(explicit, ['Properties'], (properties) => moveProperties(type, properties));
    return changeAt(withProperties, ['Metadata'], (metadata) => changeAt(metadata, BUILD_PATHS, move));
  }

  const moveIncludes = (value: Json): Json =>
    isInclude(value) ? changeAt(value, ['Parameters.Location'], move) : mapChildren(value, moveIncludes);

  const moved = mapChildren(template, (section, name) => {
    if (name === 'Resources') return mapChildren(section, moveResource);
    if (name === 'Globals') return mapChildren(section, (shared, type) => moveProperties(SAM_PREFIX + type, shared));
    return name === 'Metadata' ? changeAt(section, PUBLISHED_PATHS, move) : section;
  });
  return asObject(moveIncludes(moved));
}

const listFor = (lists: Record<string, string[]>, type: string) => (own(lists, type) ?? []) as string[];

/** Writes out the `.` that a missing code property stands for. */
function withDefaultFolder(resource: Json, globals: Json | undefined): Json {
  const type = String(own(resource, 'Type'));
  const name = own(FOLDER_BY_DEFAULT, type);
  const properties = asObject(own(resource, 'Properties'));
  if (typeof name !== 'string' || functionOf(properties)) return resource;

  const shared = type.startsWith(SAM_PREFIX) ? asObject(own(globals, type.slice(SAM_PREFIX.length))) : {};
  const all = { ...shared, ...properties };
  const hasCode = [name, 'InlineCode', 'ImageUri', 'Fn::Transform'].some((key) => all[key] !== undefined);
  if (hasCode || all.PackageType === 'Image') return resource;
  return { ...asObject(resource), Properties: { ...properties, [name]: '.' } };
}

function changeAt(value: Json, paths: string[], change: Change): Json {
  const follow = (item: Json, [step, ...rest]: string[]): Json => {
    if (step === undefined) return change(item);
    return mapChildren(item, (child, key) => (step === '*' || step === String(key) ? follow(child, rest) : child));
  };
  return paths.reduce((changed, path) => follow(changed, path.split('.')), value);
}

/** Changes plain text, the branches of an `Fn::If`, and the text of an `Fn::Sub`. */
function changeText(value: Json, change: (text: string) => string): Json {
  if (typeof value === 'string') return change(value);
  const again = (item: Json) => changeText(item, change);
  const isPlainSub = typeof own(value, 'Fn::Sub') === 'string';
  return changeAt(value, ['Fn::If.1', 'Fn::If.2', isPlainSub ? 'Fn::Sub' : 'Fn::Sub.0'], again);
}
