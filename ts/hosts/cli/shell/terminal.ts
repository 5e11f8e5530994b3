import type { Warning } from '../../../runtime/errors.js';
import type { Progress } from '../../../runtime/tasks/task.js';

export interface OutputStream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Names from files must not steer the terminal. */
// eslint-disable-next-line no-control-regex
const printable = (text: string): string => text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, '�');

/** Typed arrays become arrays, and 64-bit integers strings, because JSON readers round them as numbers. */
function jsonValue(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  return ArrayBuffer.isView(value) ? Array.from(value as unknown as ArrayLike<unknown>) : value;
}

/** Results go to standard output; warnings, errors and progress to standard error. */
export class Terminal {
  readonly #out: OutputStream;
  readonly #err: OutputStream;
  readonly #json: boolean;
  #barDrawnAt: number | undefined;

  constructor(out: OutputStream, err: OutputStream, json: boolean) {
    this.#out = out;
    this.#err = err;
    this.#json = json;
  }

  /** Text for people; left out under `--json`. */
  print(text: string): void {
    if (!this.#json) this.#write(this.#out, printable(text));
  }

  /** The result for programs; printed only under `--json`. */
  printJson(value: unknown): void {
    if (this.#json) this.#write(this.#out, JSON.stringify(value, jsonValue));
  }

  warn(warnings: readonly Warning[], prefix = ''): void {
    for (const { message } of warnings) this.#write(this.#err, printable(`warning: ${prefix}${message}`));
  }

  error(message: string): void {
    this.#write(this.#err, printable(`error: ${message}`));
  }

  /** An `onProgress` callback that draws a bar where standard error is a terminal. */
  progress(label: string): (progress: Progress) => void {
    return ({ done, total }) => {
      const now = performance.now();
      if (!this.#err.isTTY || now - (this.#barDrawnAt ?? -Infinity) < REDRAW_MS) return;
      this.#barDrawnAt = now;
      const share = total ? Math.min(done / total, 1) : 0;
      const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      const line = `${total ? `${bar} ${(100 * share).toFixed(0).padStart(3)}%` : done} ${label.replaceAll('\n', ' ')}`;
      this.#err.write(CLEAR_LINE + printable(line).slice(0, (this.#err.columns || 80) - 1));
    };
  }

  clearProgress(): void {
    if (this.#barDrawnAt !== undefined) this.#err.write(CLEAR_LINE);
    this.#barDrawnAt = undefined;
  }

  #write(stream: OutputStream, line: string): void {
    this.clearProgress();
    stream.write(`${line}\n`);
  }
}
