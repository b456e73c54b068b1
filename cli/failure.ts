import { closestName } from '../lib/support/diagnostics/closest-name';

export const EXIT = { ok: 0, invalid: 1, usage: 2 } as const;

/** The call was wrong: a missing file, an unknown name. */
export class UsageError extends Error {}

/** The input has errors, and they have been printed. */
export class Reported extends Error {}

export function unknownName(what: string, name: string, known: Iterable<string>): UsageError {
  const closest = closestName(name, known);
  return new UsageError(`${what} ${name}${closest ? `; did you mean ${closest}?` : ''}`);
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or directory',
  EISDIR: 'it is a directory',
  ENOTDIR: 'a part of the path is no directory',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it is over the limit on the size of a file',
  EROFS: 'the file system is read-only',
  EBADF: 'it is not open for that',
};

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export function fileError(verb: string, file: string, error: unknown): UsageError {
  return new UsageError(`cannot ${verb} ${file}: ${causeOf(error)}`);
}
