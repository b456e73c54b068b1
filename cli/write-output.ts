import {
  accessSync,
  appendFileSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { isatty } from 'node:tty';
import { fileError } from './failure';
import { bytesReadFrom, inputsThatAre } from './read-input';

type Content = string | Uint8Array;

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
/** Where `/dev/stdout`, `/dev/fd/3` and `/proc/self/fd/3` lead, on macOS and on Linux. */
const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;
const MAX_LINKS = 40;

/** Writes a result to standard output or to a file, and never over an input. Output that is cut short is a failure. */
export function writeOutput(content: Content, file = '-'): void {
  writing(file === '-' ? 'standard output' : file, () => {
    const target = targetOf(file);
    const [input] = inputsThatAre(target);
    if (input !== undefined) throw new Error(`it is the input ${input === '-' ? 'on standard input' : input}`);

    if (typeof target === 'number') writeWhole(target, content);
    else if (isStream(file)) appendFileSync(target, content);
    else replaceFile(target, content);
  });
}

/** Writes a template that was made from the one in `source`, which is the only input that it may replace. */
export function writeTemplate(content: Content, file: string | undefined, source: string): void {
  if (file === undefined || isStream(file) || (file !== source && !inputsThatAre(file).includes(source)))
    writeOutput(content, file);
  else writing(file, () => replaceFile(followLinks(file), content, bytesReadFrom(source)));
}

/** Writes to standard error, where a lost warning is a failure too. */
export function writeMessage(text: string): void {
  writing('standard error', () => writeWhole(STANDARD_ERROR, text));
}

/** A device, a pipe or an open descriptor: it is written to, and must not be replaced by a file. */
export function isStream(file: string): boolean {
  try {
    if (file === '-' || DESCRIPTOR.test(followLinks(file))) return true;
    const status = statSync(file);
    return !status.isFile() && !status.isDirectory();
  } catch {
    return false;
  }
}

function writing(name: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    // A reader such as `head` may leave early, which is no error.
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw fileError('write', name, error);
  }
}

/** A descriptor of this process is used as it is: opened anew, the file behind `>> log` would lose what it holds. */
function targetOf(file: string): string | number {
  if (file === '-') return STANDARD_OUTPUT;
  const path = followLinks(file);
  const [, owner, descriptor] = DESCRIPTOR.exec(path) ?? [];
  const isOurs = descriptor !== undefined && (owner === undefined || owner === readlinkSync('/proc/self'));
  return isOurs ? Number(descriptor) : path;
}

/** Unlike `realpath`, this stops at a descriptor, and follows a link to a file that is yet to be made. */
function followLinks(file: string, followed = 0): string {
  if (followed > MAX_LINKS) throw new Error('its links form a loop');
  if (file.endsWith('/')) throw new Error('it names a directory');
  const path = join(realpathSync.native(dirname(file)), basename(file));
  if (DESCRIPTOR.test(path) || !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const next = readlinkSync(path);
  return followLinks(isAbsolute(next) ? next : dirname(path) + sep + next, followed + 1);
}

/** `process.stdout` takes a short write to a file for a whole one, so it serves only to encode for a terminal. */
function writeWhole(descriptor: number, content: Content): void {
  if ((descriptor === STANDARD_OUTPUT || descriptor === STANDARD_ERROR) && isatty(descriptor)) {
    (descriptor === STANDARD_OUTPUT ? process.stdout : process.stderr).write(content);
    return;
  }
  const bytes = Buffer.from(content);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      // The pipe is full. Give its reader a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** In one step, so that neither a failure nor a crash leaves half a file. An input must still hold `asRead`. */
function replaceFile(file: string, content: Content, asRead?: Buffer): void {
  const existing = statSync(file, { throwIfNoEntry: false });
  if (existing) checkWritable(file, existing);

  const temporary = join(dirname(file), `.connector-macro.${process.pid}.${Date.now()}.tmp`);
  const descriptor = openSync(temporary, 'wx', existing ? 0o600 : 0o666);
  try {
    try {
      writeWhole(descriptor, content);
      if (existing && !giveOwner(descriptor, existing) && asRead) throw new Error('its owner cannot be kept');
      if (existing) fchmodSync(descriptor, existing.mode);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    if (asRead && !(existsSync(file) && readFileSync(file).equals(asRead)))
      throw new Error('it has changed since it was read');
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** A rename asks only the folder, and root may write anything, so the mode is asked too. */
function checkWritable(file: string, status: Stats): void {
  if (status.isDirectory()) throw new Error('it is a directory');
  if ((status.mode & 0o222) === 0) throw new Error('it is read-only');
  accessSync(file, constants.W_OK);
}

/** False where that is not allowed: only root may give a file away. */
function giveOwner(descriptor: number, { uid, gid }: Stats): boolean {
  const made = fstatSync(descriptor);
  try {
    if (made.uid !== uid || made.gid !== gid) fchownSync(descriptor, uid, gid);
    return true;
  } catch {
    return false;
  }
}
