import { startWorker, type PhysiolensWorker } from '../worker/index.js';
import { styleSheet } from './styles.js';

let worker: Promise<PhysiolensWorker> | undefined;

/** The thread that all elements of a page share. */
export function sharedWorker(): Promise<PhysiolensWorker> {
  return (worker ??= startWorker().catch((error: unknown) => {
    worker = undefined;
    throw error;
  }));
}

/** A server has no `HTMLElement`, and must still be able to import the elements. */
const Base = (globalThis as Partial<typeof globalThis>).HTMLElement ?? (Object as unknown as typeof HTMLElement);

/** An element with the shared look, which lets go of its files and camera when it leaves the page. */
export abstract class PhysiolensElement extends Base {
  /** @internal */
  protected show(content: HTMLElement): void {
    const root = this.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [styleSheet()];
    root.append(content);
  }

  /** @internal */
  protected emit(type: string, detail: unknown): void {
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
