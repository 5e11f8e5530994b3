import { messageOf } from '../../../runtime/errors.js';
import { startWatchedWorker, type PhysiolensWorker } from '../../worker/start.js';
import { button, row } from './controls.js';
import { h } from './dom.js';
import type { EventDetails } from './events.js';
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
   * Lays the element out, under a toolbar with the name of what is open and the ways to open something.
   * @internal
   */
  protected show(name: HTMLElement, openers: readonly HTMLElement[], ...content: HTMLElement[]): void {
    const closer = button('Close', () => this.close());
    closer.classList.add('closer');
    const toolbar = row(name, row(...openers, closer));
    toolbar.setAttribute('part', 'toolbar');
    const root = this.attachShadow({ mode: 'open' });
    // jsdom, in which hosts test their pages, has no constructed style sheets.
    if ('adoptedStyleSheets' in document) root.adoptedStyleSheets = [styleSheet()];
    root.append(h('div', { class: 'stack' }, toolbar, ...content));
  }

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
