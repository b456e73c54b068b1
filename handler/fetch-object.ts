import { Readable } from 'node:stream';
import type { GetObjectCommandInput, GetObjectCommandOutput, S3Client, S3ServiceException } from '@aws-sdk/client-s3';
import { withCommas } from '../lib/support/limits';

/** Its message is a clause that names neither the object nor anything in it. */
export class FetchError extends Error {
  constructor(
    cause: string,
    readonly fix: string,
  ) {
    super(cause);
  }
}

export interface S3Object {
  bytes: Uint8Array;
  etag: string | undefined;
}

export interface Bounds {
  bytes: number;
  milliseconds: number;
}

/** Only a call that reads from S3 loads them. */
export const libraries = (): typeof import('./libraries') => require('./libraries');

let client: S3Client | undefined;

/** The object, or nothing if it still has the ETag in `IfNoneMatch`. `namedBy` is for advice. Throws `FetchError`. */
export async function fetchObject(
  input: GetObjectCommandInput,
  bounds: Bounds,
  namedBy: string,
): Promise<S3Object | undefined> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  // A race, and not the signal alone, because the body can stall after the SDK has returned.
  const timeout = new Promise<never>((_, reject) => {
    const error = new FetchError(`S3 timed out after ${bounds.milliseconds / 1000} seconds`, 'Deploy again.');
    timer = setTimeout(() => reject(error), bounds.milliseconds);
  });

  try {
    return await Promise.race([download(input, bounds.bytes, controller.signal), timeout]);
  } catch (error) {
    controller.abort();
    if (input.IfNoneMatch && statusOf(error) === 304) return undefined;
    throw error instanceof FetchError ? error : explain(error, namedBy);
  } finally {
    clearTimeout(timer);
  }
}

async function download(input: GetObjectCommandInput, maxBytes: number, abortSignal: AbortSignal): Promise<S3Object> {
  const { GetObjectCommand, S3Client } = libraries();
  // One bucket can serve the macros of every region.
  client ??= new S3Client({ followRegionRedirects: true });
  const { Body, ETag, ContentLength = 0 } = await client.send(new GetObjectCommand(input), { abortSignal });
  // A body that is given up fails later, when nothing reads it, and an error that nothing hears ends the process.
  if (Body instanceof Readable) Body.on('error', () => undefined);
  const tooLarge = () => new FetchError(`it is over the size limit of ${withCommas(maxBytes)} bytes`, 'Shorten it.');
  if (ContentLength > maxBytes) throw tooLarge();

  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunksOf(Body)) {
    length += chunk.length;
    if (length > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return { bytes: Buffer.concat(chunks), etag: ETag };
}

/** A stream is read piece by piece, since a response need not state its length. */
async function* chunksOf(body: GetObjectCommandOutput['Body']): AsyncIterable<Uint8Array> {
  if (!body) return;
  if (Symbol.asyncIterator in body) yield* body as AsyncIterable<Uint8Array>;
  else yield await body.transformToByteArray();
}

const statusOf = (error: unknown) => (error as Partial<S3ServiceException> | undefined)?.$metadata?.httpStatusCode;

/** The SDK's own message may name the object, whose place may be a parameter's value. */
function explain(error: unknown, namedBy: string): FetchError {
  const { name = 'Error', code } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  const status = statusOf(error);
  if (status === 404) return new FetchError(`it does not exist (${name})`, `Upload it, or correct ${namedBy}.`);
  if (status !== 403)
    return new FetchError(`the request failed (${code ?? name})`, `Check ${namedBy}, and deploy again.`);

  // Without s3:ListBucket, S3 answers the same for an object that is missing.
  const fix = "Check that the object exists, and that the bucket's policy and key let the macro's role read it.";
  return new FetchError(`access is denied (${name})`, fix);
}
