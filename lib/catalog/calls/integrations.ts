import { inOwnAccount, OWN_MACHINE } from '../services/step-functions';
import { allow, DECRYPT, ENCRYPT } from '../terms';
import { ANALYTICS_TASKS } from './analytics-tasks';
import { APPLICATION_TASKS } from './application-tasks';
import { type CallNeed, type Integration, listsBucket, onObject, part, toBucket, untargeted } from './call-need';
import { JOB_TASKS } from './job-tasks';
import { MODEL_TASKS } from './model-tasks';

/** By what follows `arn:aws:states:::` in a task's `Resource`, less any `.sync` or `.waitForTaskToken`. */
export const INTEGRATIONS: ReadonlyMap<string, Integration> = new Map(
  Object.entries({ ...APPLICATION_TASKS, ...JOB_TASKS, ...ANALYTICS_TASKS, ...MODEL_TASKS }),
);

const own = (resource: string) => inOwnAccount('states', resource);
const CHILDREN = own('execution:%{OwnName}/*');
const EXECUTIONS = [own('execution:%{OwnName}:*'), CHILDREN, own('express:%{OwnName}/*')];

/** A distributed map runs its items as executions of the machine itself, which are named `machine/label`. */
export const DISTRIBUTES: CallNeed[] = [
  untargeted(
    allow('states', 'StartExecution', [OWN_MACHINE]),
    allow('states', 'DescribeExecution StopExecution', EXECUTIONS),
    allow('states', 'RedriveExecution', [CHILDREN]),
  ),
];

const onObjects = (actions: string, keys: string, keyActions: string[]) =>
  toBucket('Bucket', [allow('s3', actions, [`%{Arn}/${keys}`])], keyActions);

const READS_LISTED = onObjects('GetObject', '*', DECRYPT);
const WRITE = 'PutObject GetObject ListMultipartUploadParts AbortMultipartUpload';
const WRITE_KEY = [...ENCRYPT, 'kms:Encrypt'];

/** By the block of a map, and then by its `Resource`. */
export const MAP_BLOCKS: Record<string, Record<string, CallNeed[]>> = {
  ItemReader: {
    's3:getObject': [
      { ...onObject('GetObject', DECRYPT), when: { VersionId: 'absent' } },
      { ...onObject('GetObjectVersion', DECRYPT), when: { VersionId: 'given' } },
      // A manifest lists the files that hold the items.
      { ...READS_LISTED, when: { '/ReaderConfig.InputType': /^MANIFEST$/ } },
      { ...READS_LISTED, when: { '/ReaderConfig.ManifestType': 'given' } },
    ],
    's3:listObjectsV2': [
      ...listsBucket('ListBucket'),
      {
        ...onObjects('GetObject', '%{Start}*', DECRYPT),
        when: { '/ReaderConfig.Transformation': /^LOAD_AND_FLATTEN$/ },
        values: { Start: part('Prefix', '') },
      },
    ],
  },
  ResultWriter: {
    's3:putObject': [
      {
        ...onObjects(WRITE, '%{Start}/*', WRITE_KEY),
        when: { Prefix: 'known' },
        values: { Start: { ...part('Prefix'), without: /\/$/ } },
      },
      { ...onObjects(WRITE, '*', WRITE_KEY), when: { Prefix: 'unknown' } },
    ],
  },
};
