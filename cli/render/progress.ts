import { writeMessage } from '../write-output';

const QUIET_MILLISECONDS = 2000;
const ERASE_LINE = '\r\x1b[K';

/** One line on a terminal that says how far a long job is. A short job, or one whose messages go to a file, has none. */
export class Progress {
  private isShown = false;

  constructor(
    private readonly isTerminal = !!process.stderr.isTTY && process.env.TERM !== 'dumb',
    private readonly write: (text: string) => void = writeMessage,
    private readonly elapsed = () => performance.now(),
  ) {}

  show(text: string): void {
    if (!this.isTerminal || this.elapsed() < QUIET_MILLISECONDS) return;
    this.isShown = true;
    this.write(`${ERASE_LINE}${text}...`);
  }

  clear(): void {
    if (this.isShown) this.write(ERASE_LINE);
    this.isShown = false;
  }
}
