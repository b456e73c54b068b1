import { type BigIntStats, createReadStream, fstatSync, realpathSync, statSync } from 'node:fs';
import { LIMITS } from '../lib/support/limits';
import { fileError, UsageError } from './failure';

/** Each file that this run reads, as it was named, with what `readInput` found in it. */
const inputs = new Map<string, Buffer | undefined>();

/** The bytes of a file, or of standard input for `-`. It stops just past the size limit. */
export async function readInput(file: string): Promise<Buffer> {
  if (file === '-' && bytesReadFrom(file)) throw new UsageError('standard input can be read only once');
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > LIMITS.fileBytes) break;
    }
  } catch (error) {
    throw fileError('read', file, error);
  }
  const bytes = Buffer.concat(chunks);
  inputs.set(file, bytes);
  return bytes;
}

/** Keeps the result from being written over a file that `readInput` has not read, or not yet. */
export function noteInput(file: string): void {
  if (!inputs.has(file)) inputs.set(file, undefined);
}

export const bytesReadFrom = (file: string): Buffer | undefined => inputs.get(file);

/** The inputs that are this file or open descriptor, under whatever name or link. */
export function inputsThatAre(file: string | number): string[] {
  const identity = identityOf(file);
  if (identity === undefined) return [];
  return [...inputs.keys()].filter((input) => identityOf(input === '-' ? 0 : input) === identity);
}

/** Only a regular file has one: a terminal may well be both input and output. */
function identityOf(file: string | number): string | undefined {
  let status: BigIntStats;
  try {
    status = typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
  if (!status.isFile()) return undefined;
  if (status.ino !== 0n) return `${status.dev}:${status.ino}`;
  // Some network drives number no file.
  return typeof file === 'string' ? realpathSync(file) : undefined;
}
