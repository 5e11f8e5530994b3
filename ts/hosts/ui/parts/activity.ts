import { messageOf } from '../../../runtime/errors.js';
import type { Progress } from '../../../runtime/tasks/task.js';
import { button } from './controls.js';
import { fill, h } from './dom.js';

export interface Task {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

/** Shows one piece of work at a time: its progress, a way to cancel it, and why it failed. */
export class Activity {
  readonly element = h('div', { class: 'stack activity' });
  readonly #failed: (error: unknown) => void;
  #current: AbortController | undefined;

  constructor(failed: (error: unknown) => void) {
    this.#failed = failed;
  }

  /**
   * Cancels what was under way, and never rejects. Work that has been cancelled must change nothing more, so it calls
   * `signal.throwIfAborted()` before it does. Without a label, no progress is shown.
   */
  async run(label: string | undefined, work: (task: Task) => Promise<unknown>): Promise<void> {
    this.cancel();
    const { signal } = (this.#current = new AbortController());
    const bar = h('progress', { 'aria-label': label ?? '' });
    if (label)
      fill(
        this.element,
        h(
          'div',
          { class: 'row busy' },
          h('span', { role: 'status' }, label),
          bar,
          button('Cancel', () => this.cancel()),
        ),
      );
    try {
      const onProgress = ({ done, total }: Progress): void => {
        if (total) bar.value = done / total;
      };
      await work({ signal, onProgress });
      if (!signal.aborted) fill(this.element);
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  fail(error: unknown): void {
    fill(this.element, h('p', { class: 'error', role: 'alert' }, messageOf(error)));
    this.#failed(error);
  }

  cancel(): void {
    this.#current?.abort();
    fill(this.element);
  }
}
