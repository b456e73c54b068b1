import { type DocumentLocation, locationKey, type S3Location } from '../lib/read/documents/document-location';
import type { GivenDocument, GivenDocuments, OutOfReach } from '../lib/read/documents/documents';
import { withCommas } from '../lib/support/limits';
import { FetchError, fetchObject, libraries } from './fetch-object';

const MAX_DOCUMENTS = 100;

const NOT_UPLOADED: OutOfReach = {
  cause: 'it is a local file, which the macro cannot see',
  fix: 'Upload it first, with sam deploy or aws cloudformation package.',
};
const NOT_ALLOWED: OutOfReach = {
  cause: 'it is in a bucket that the macro may not read',
  fix: "Add the bucket to the parameter DefinitionBuckets of the macro's own stack.",
};
const TOO_MANY: OutOfReach = {
  cause: `the template names over the limit of ${MAX_DOCUMENTS} files in S3`,
  fix: 'Split the template into nested stacks.',
};

/** Each needed document, or why it is out of reach. S3 is asked only for the `buckets`, which commas separate. */
export async function loadDocuments(needed: DocumentLocation[], buckets: string): Promise<GivenDocuments> {
  const allowed = buckets.split(',').map((bucket) => bucket.trim());
  const documents = new Map<string, GivenDocument>();
  const inReach: S3Location[] = [];

  for (const location of needed) {
    if ('path' in location) documents.set(locationKey(location), NOT_UPLOADED);
    else if (allowed.includes(location.bucket)) inReach.push(location);
    else documents.set(locationKey(location), NOT_ALLOWED);
  }

  if (inReach.length > MAX_DOCUMENTS) for (const location of inReach) documents.set(locationKey(location), TOO_MANY);
  if (inReach.length > MAX_DOCUMENTS || inReach.length === 0) return documents;

  return new Map([...documents, ...(await fetchDocuments(inReach))]);
}

/** Step Functions takes a definition of 1 MiB, and a file may have comments besides. */
const EACH = { bytes: 2_000_000, milliseconds: 5000 };
/** The function has 30 seconds, and still has to transform the template. */
const ALL = { bytes: 10_000_000, milliseconds: 15_000 };
const AT_ONCE = 8;

const TOO_LARGE: OutOfReach = {
  cause: `the template's files come to over the size limit of ${withCommas(ALL.bytes)} bytes`,
  fix: 'Split the template into nested stacks.',
};
const TOO_SLOW: OutOfReach = {
  cause: `reading the template's files timed out after ${ALL.milliseconds / 1000} seconds`,
  fix: 'Deploy again.',
};

/** Nothing is kept between calls, so an edited or deleted file is never used. */
async function fetchDocuments(locations: S3Location[]): Promise<GivenDocuments> {
  const deadline = Date.now() + ALL.milliseconds;
  const fetched = new Map<string, Uint8Array | OutOfReach>();
  const waiting = locations.values();
  let bytes = 0;

  const fetchInTurn = async () => {
    for (const location of waiting) {
      const object = bytes > ALL.bytes ? TOO_LARGE : Date.now() > deadline ? TOO_SLOW : await fetchOne(location);
      if (!('cause' in object)) bytes += object.length;
      fetched.set(locationKey(location), object);
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, fetchInTurn));

  const read = (object: Uint8Array | OutOfReach): GivenDocument => {
    if (bytes > ALL.bytes) return TOO_LARGE;
    if ('cause' in object) return object;
    return Date.now() > deadline ? TOO_SLOW : parse(object);
  };
  return new Map(Array.from(fetched, ([key, object]) => [key, read(object)]));
}

async function fetchOne({ bucket, key, version }: S3Location): Promise<Uint8Array | OutOfReach> {
  try {
    const object = await fetchObject({ Bucket: bucket, Key: key, VersionId: version }, EACH, 'its location');
    return object?.bytes ?? new Uint8Array();
  } catch (error) {
    if (!(error instanceof FetchError)) throw error;
    return { cause: error.message, fix: error.fix };
  }
}

/** The parser's message may quote the file, which may be any file of the bucket. */
function parse(bytes: Uint8Array): GivenDocument {
  const { DocumentError, positionIn, readDocument } = libraries();
  try {
    return { value: readDocument(bytes).value };
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    const cause = `it cannot be parsed as JSON or YAML at line ${positionIn(error.text, error.offset).line}`;
    return { cause, fix: 'Run connector-macro check beside the local file, which says what is wrong.' };
  }
}
