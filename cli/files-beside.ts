import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { PlacedDiagnostic } from '../lib/inspect/expand/expand-template';
import type { WrittenAt } from '../lib/inspect/expand/moves';
import type { GivenDocument } from '../lib/read/documents/documents';
import { LIMITS } from '../lib/support/limits';
import { causeOf, fileError } from './failure';
import type { Finding } from './finding';
import { findingIn, folderOf, type InputFile, parseFile } from './input-file';
import type { CommandSettings } from './options';
import { noteInput } from './read-input';

const IN_S3: GivenDocument = {
  cause: 'it is in S3, and the command works offline',
  fix: 'Name a local copy with --document s3://BUCKET/KEY=FILE.',
};

/** The files that a template names, each read when it is first asked for. */
export class FilesBeside extends Map<string, GivenDocument> {
  readonly parsed = new Map<string, InputFile>();

  constructor(
    private readonly folder: string,
    private readonly copies: Record<string, string> = {},
    private readonly areIncludes = false,
  ) {
    super();
  }

  override get(location: string): GivenDocument {
    const document = super.get(location) ?? this.read(location);
    this.set(location, document);
    return document;
  }

  private read(location: string): GivenDocument {
    const copy = [location, location.replace(/\?versionId=.*/s, '')]
      .map((key) => (Object.hasOwn(this.copies, key) ? this.copies[key] : undefined))
      .find(Boolean);
    if (copy === undefined && /^\w+:\/\//.test(location)) return IN_S3;

    const file = copy ?? (isAbsolute(location) ? location : join(this.folder, location));
    noteInput(file);
    let bytes: Buffer;
    try {
      bytes = readRegularFile(file);
    } catch (error) {
      if (copy !== undefined) throw fileError('read', copy, error);
      const fix = "Correct the path, which starts in the template's folder.";
      return { cause: `it cannot be opened (${causeOf(error)})`, fix };
    }

    const input = parseFile(file, bytes, this.areIncludes);
    if (!('document' in input)) {
      const cause = `it cannot be parsed at line ${input.line} (${input.message.replace(/\.$/, '')})`;
      return { cause, fix: input.fix };
    }
    this.parsed.set(location, input);
    return { value: input.document.value };
  }
}

export function withFilesBeside({ file }: InputFile, given: CommandSettings) {
  const folder = folderOf(file);
  const includes = new FilesBeside(folder, given.copies, true);
  return { settings: { ...given, documents: new FilesBeside(folder, given.copies), includes }, includes };
}

/** The template, or the included file that a place is in. */
export function fileAt({ document }: Pick<WrittenAt, 'document'>, input: InputFile, includes: FilesBeside): InputFile {
  return (document !== undefined && includes.parsed.get(document)) || input;
}

export function findingsIn(input: InputFile, includes: FilesBeside, diagnostics: PlacedDiagnostic[]): Finding[] {
  return diagnostics.map(({ document, ...each }) => findingIn(fileAt({ document }, input, includes), each));
}

/** A pipe or a device may never end. */
function readRegularFile(file: string): Buffer {
  const status = statSync(file);
  if (!status.isFile() && !status.isDirectory()) throw new Error('it is no regular file');
  if (status.size > LIMITS.fileBytes) throw new Error('it is over the size limit');
  return readFileSync(file);
}
