import { messageOf } from '../../../runtime/errors.js';
import { startWatchedWorker, type PhysiolensWorker } from '../../worker/start.js';
import { askToDiscard } from './ask.js';
import { button, row } from './controls.js';
import { h } from './dom.js';
import type { EventDetails } from './events.js';
import type { Keeper } from './keeper.js';
import { styleSheet } from './styles.js';

let worker: Promise<PhysiolensWorker> | undefined;

/** The thread that all elements of a page share. One that has died, or did not start, is replaced at the next call. */
export function sharedWorker(): Promise<PhysiolensWorker> {
  const forget = (): void => {
    worker = undefined;
  };
  return (worker ??= startWatchedWorker(forget).catch((error: unknown) => {
    forget();
    throw error;
  }));
}

/** A server has no `HTMLElement`, and must still be able to import the elements. */
const Base = (globalThis as Partial<typeof globalThis>).HTMLElement ?? (Object as unknown as typeof HTMLElement);

/** An element with the shared look, which lets go of its files and camera when it leaves the page. */
export abstract class PhysiolensElement extends Base {
  /**
   * Where the work is kept over a reload. Only the app has one.
   * @internal
   */
  keeper: Keeper | undefined;
  /**
   * What a user opens waits for this, or it would be written over work that is still being read.
   * @internal
   */
  whenRestored: Promise<void> = Promise.resolve();

  /**
   * Lays the element out, under a toolbar with the name of what is open and the ways to open something.
   * @internal
   */
  protected show(name: HTMLElement, openers: readonly HTMLElement[], ...content: HTMLElement[]): void {
    const closer = button('Close', async () => {
      if (!(await this.mayDiscard())) return;
      this.close();
      this.keeper?.forget();
      toolbar.querySelector<HTMLElement>('button')?.focus();
    });
    closer.classList.add('closer');
    const toolbar = row(name, row(...openers, closer));
    toolbar.setAttribute('part', 'toolbar');
    const root = this.attachShadow({ mode: 'open' });
    // jsdom, in which hosts test their pages, has no constructed style sheets.
    if ('adoptedStyleSheets' in document) root.adoptedStyleSheets = [styleSheet()];
    root.append(h('div', { class: 'stack', tabindex: -1 }, toolbar, ...content));
    this.addEventListener('keydown', (event) => this.press(event));
  }

  /**
   * What closing would lose, as the words that finish "You have not saved".
   * @internal
   */
  unsaved(): string[] {
    return [];
  }

  /**
   * Whether something is under way that cannot be kept or done again.
   * @internal
   */
  isBusy(): boolean {
    return false;
  }

  /**
   * Asks the user, if there is anything to lose. A program's own calls never ask.
   * @internal
   */
  async mayDiscard(): Promise<boolean> {
    const unsaved = this.unsaved();
    return unsaved.length === 0 || askToDiscard(this.shadowRoot as ShadowRoot, unsaved);
  }

  /**
   * Takes a key that was pressed in the element, or in the app anywhere on the page.
   * @internal
   */
  abstract press(event: KeyboardEvent): void;

  /** @internal */
  protected emit<Type extends keyof EventDetails>(type: Type, given: EventDetails[Type]): void {
    const detail = type === 'error' && !(given instanceof Error) ? new Error(messageOf(given)) : given;
    this.dispatchEvent(new CustomEvent(`physiolens-${type}`, { detail, bubbles: true, composed: true }));
  }

  /** Stops all work, and releases what is open. */
  abstract close(): void;

  /** @internal */
  disconnectedCallback(): void {
    // An element that is only being moved is back by then.
    queueMicrotask(() => this.isConnected || this.close());
  }
}
