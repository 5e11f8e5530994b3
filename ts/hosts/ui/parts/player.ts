import { paint } from '../../../media/drawing/canvas.js';
import type { Drawing } from '../../../media/drawing/shapes.js';
import type { Size } from '../../../media/picture/region.js';
import type { Clip } from '../../../media/video/clip.js';
import type { InWorker } from '../../worker/index.js';
import { button, choice, labelled } from './controls.js';
import { h } from './dom.js';
import { isFreeKey } from './keys.js';

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 8];

/** A box in a picture's proportions, which each of its children covers. */
export function stage({ width, height }: Size, ...layers: HTMLElement[]): HTMLElement {
  const element = h('div', { class: 'stage', part: 'stage' }, ...layers);
  element.style.setProperty('--ratio', String(width / height));
  return element;
}

export interface PlayerHooks {
  /** What to paint over a frame. The two appear together, so they cannot get out of step. */
  drawing?(index: number): Promise<Drawing>;
  shown?(index: number): void;
  failed(error: unknown): void;
}

/**
 * Plays a clip by frame number. A `<video>` element could neither say exactly which frame it shows nor open AVI and WMV.
 */
export class Player {
  readonly stage: HTMLElement;
  readonly transport: HTMLElement;
  readonly #clip: InWorker<Clip>;
  readonly #hooks: PlayerHooks;
  readonly #canvas: HTMLCanvasElement;
  readonly #slider: HTMLInputElement;
  readonly #clock = h('span', { class: 'hint' });
  readonly #toggle = button('Play', () => (this.#playing ? this.pause() : this.#play()));
  readonly #speed = choice(
    Object.fromEntries(SPEEDS.map((speed) => [`${speed}×`, `${speed}×`])),
    () => this.#playing && this.#play(),
  );
  #index = 0;
  #wanted: number | undefined;
  #drawing: Promise<void> | undefined;
  #playing: object | undefined;
  #closed = false;

  constructor(clip: InWorker<Clip>, hooks: PlayerHooks, label = 'Video frame') {
    [this.#clip, this.#hooks] = [clip, hooks];
    this.#canvas = h('canvas', { width: clip.width, height: clip.height, role: 'img', 'aria-label': label });
    this.#slider = h('input', { type: 'range', min: 0, max: clip.frameCount - 1, value: 0, 'aria-label': 'Frame' });
    this.#slider.addEventListener('input', () => void this.seek(this.#slider.valueAsNumber));
    this.stage = stage(clip, this.#canvas);
    this.#speed.value = '1×';
    const speed = labelled(this.#speed, 'Speed');
    this.transport = h('div', { class: 'row transport' }, this.#toggle, this.#slider, speed, this.#clock);
  }

  /** The frame on show. */
  get index(): number {
    return this.#index;
  }

  /** The last frame that starts within this many seconds of the first. */
  indexAt(seconds: number): number {
    const { times } = this.#clip;
    return Math.max(
      0,
      times.findLastIndex((time) => time - times[0] <= seconds + 1e-9),
    );
  }

  /** Pauses, and resolves once this frame or one asked for since is on show. */
  seek(index: number): Promise<void> {
    this.pause();
    return this.#show(index);
  }

  redraw(): Promise<void> {
    return this.#show(this.#slider.valueAsNumber);
  }

  /** Space plays and pauses. The left and right arrows step a frame, and with Shift a second. */
  press(event: KeyboardEvent): void {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if ((event.key !== ' ' && !direction) || !isFreeKey(event)) return;
    event.preventDefault();
    if (!direction) {
      this.#toggle.click();
      return;
    }
    const [{ times, frameCount }, from] = [this.#clip, this.#slider.valueAsNumber];
    const to = event.shiftKey ? this.indexAt(times[from] - times[0] + direction) : from + direction;
    void this.seek(Math.min(Math.max(to, 0), frameCount - 1));
  }

  pause(): void {
    this.#playing = undefined;
    this.#toggle.textContent = 'Play';
  }

  close(): void {
    this.#closed = true;
    this.pause();
  }

  async #play(): Promise<void> {
    const run = (this.#playing = {});
    this.#toggle.textContent = 'Pause';
    const { times, frameCount } = this.#clip;
    if (this.#index === frameCount - 1) await this.#show(0);
    const [startedMs, fromS] = [performance.now(), times[this.#index] - times[0]];
    const speed = parseFloat(this.#speed.value);
    while (this.#playing === run) {
      // Frames that are overdue are passed over, so playing keeps to the clock.
      const due = this.indexAt(fromS + (speed * (performance.now() - startedMs)) / 1000);
      await (due > this.#index ? this.#show(due) : new Promise(requestAnimationFrame));
      if (due === frameCount - 1) this.pause();
    }
  }

  /** Of the frames asked for while one is being decoded, only the last is. */
  #show(index: number): Promise<void> {
    this.#slider.valueAsNumber = this.#wanted = index;
    return (this.#drawing ??= this.#drawWanted());
  }

  async #drawWanted(): Promise<void> {
    for (let index = this.#wanted; index !== undefined; index = this.#wanted) {
      this.#wanted = undefined;
      await this.#draw(index).catch((error: unknown) => {
        this.pause();
        if (!this.#closed) this.#hooks.failed(error);
      });
    }
    this.#drawing = undefined;
  }

  async #draw(index: number): Promise<void> {
    const [frame, drawing = []] = await Promise.all([this.#clip.frame(index), this.#hooks.drawing?.(index)]);
    const image = await frame.toImageData();
    if (this.#closed) return;
    const context = this.#canvas.getContext('2d') as CanvasRenderingContext2D;
    context.putImageData(image, 0, 0);
    paint(context, drawing);
    this.#index = index;
    const { times, frameCount } = this.#clip;
    this.#clock.textContent = `${(times[index] - times[0]).toFixed(2)} s · frame ${index} / ${frameCount - 1}`;
    this.#slider.setAttribute('aria-valuetext', this.#clock.textContent);
    this.#hooks.shown?.(index);
  }
}
