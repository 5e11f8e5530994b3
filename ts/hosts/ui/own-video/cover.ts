import { h } from '../parts/dom.js';

/** What decides where in its box a video shows its picture. A canvas obeys the same properties. */
const COPIED = ['objectFit', 'objectPosition', 'padding', 'borderWidth', 'borderRadius', 'zIndex'] as const;

/** A canvas that lies exactly over a video element, which stays where it is in the page. */
export class Cover {
  readonly canvas = h('canvas', { 'aria-hidden': 'true' });
  readonly #video: HTMLVideoElement;
  #left = 0;
  #top = 0;

  /** The signal takes it off the page. */
  constructor(video: HTMLVideoElement, signal: AbortSignal) {
    this.#video = video;
    Object.assign(this.canvas.style, {
      position: 'absolute',
      left: '0',
      top: '0',
      margin: '0',
      maxWidth: 'none',
      boxSizing: 'border-box',
      border: 'solid transparent',
      background: 'none',
      pointerEvents: 'none',
    });
    const follow = (): void => this.follow();
    const observer = new ResizeObserver(follow);
    for (const element of [video, document.body]) observer.observe(element);
    for (const type of ['resize', 'scroll']) addEventListener(type, follow, { capture: true, passive: true, signal });
    signal.addEventListener('abort', () => {
      observer.disconnect();
      this.canvas.remove();
    });
  }

  /** Moves the canvas to where the video is now. */
  follow(): void {
    const video = this.#video;
    const { style } = this.canvas;
    if (video.nextSibling !== this.canvas) video.after(this.canvas);
    const computed = getComputedStyle(video);
    for (const property of COPIED) style[property] = computed[property];
    const box = video.getBoundingClientRect();
    // Boxes are measured on the screen, and positions given before any transform of the elements around.
    const ratio = box.width / video.offsetWidth;
    const scale = Math.abs(box.width - video.offsetWidth) > 1 ? ratio : 1;
    style.width = `${box.width / scale}px`;
    style.height = `${box.height / scale}px`;
    const own = this.canvas.getBoundingClientRect();
    if (own.width === 0) return;
    this.#left += (box.left - own.left) / scale;
    this.#top += (box.top - own.top) / scale;
    style.left = `${this.#left}px`;
    style.top = `${this.#top}px`;
  }
}
