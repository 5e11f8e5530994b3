import { ReadinessWatch, type Readiness } from '../../../crt/capture/readiness.js';
import { readPicture } from '../../../media/picture/picture.js';
import type { Region, Roi } from '../../../media/picture/region.js';
import { field, hint, numberIn, numberInput, row, stack } from '../parts/controls.js';
import { h } from '../parts/dom.js';

const LOOK_EVERY_MS = 500;
const LOOK_WIDTH = 256;
const [REST_S, PRESS_S, REFILL_S] = [2, 5, 10];

const LIGHT: Record<Readiness['light'], string> = {
  good: 'The light is good.',
  dark: 'The skin is too dark in the picture. Add light.',
  bright: 'The skin is overexposed. Dim the light, or move out of its glare.',
  changing: 'The light is changing. Wait for it to settle.',
};

function say(element: HTMLElement, text: string, isPoor = false): void {
  // A screen reader announces every change, also one to the same words.
  if (element.textContent !== text) element.textContent = text;
  element.classList.toggle('poor', isPoor);
}

/** Says whether the light is good and the camera steady, and then times the press. */
export class CameraGuide {
  readonly element: HTMLElement;
  /** Goes with the camera's other settings. */
  readonly pressField: HTMLElement;
  readonly #pressFor = numberInput({ min: 1, value: PRESS_S });
  readonly #light = h('p', { role: 'status' });
  readonly #motion = h('p', { role: 'status' });
  readonly #checks = h('div', {}, this.#light, this.#motion);
  readonly #step = h('p', { class: 'name', role: 'status' });
  readonly #left = hint();
  readonly #bar = h('progress', { 'aria-label': 'This step' });
  readonly #timer = Object.assign(row(this.#step, this.#bar, this.#left), { hidden: true, className: 'row busy' });
  #looking: ReturnType<typeof setInterval> | undefined;

  constructor() {
    this.element = stack(this.#checks, this.#timer);
    this.pressField = field('Press for (s)', this.#pressFor);
  }

  /** Without an ROI, the light is judged in the middle of the picture. */
  watch(video: HTMLVideoElement, roi: () => Exclude<Roi, 'all'> | undefined, failed: (error: unknown) => void): void {
    this.close();
    const scale = Math.min(1, LOOK_WIDTH / video.videoWidth);
    const [width, height] = [video.videoWidth, video.videoHeight].map((side) => Math.ceil(scale * side));
    const context = h('canvas', { width, height }).getContext('2d', {
      willReadFrequently: true,
    }) as CanvasRenderingContext2D;
    const watch = new ReadinessWatch();
    const look = async (): Promise<void> => {
      if (this.#checks.hidden) return;
      const [x, y, w, high] = roi()?.map((side) => scale * side) ?? [width / 3, height / 3, width / 3, height / 3];
      const skin: Region = {
        ...{ left: Math.floor(x), top: Math.floor(y) },
        ...{ right: Math.min(Math.ceil(x + w), width), bottom: Math.min(Math.ceil(y + high), height) },
      };
      context.drawImage(video, 0, 0, width, height);
      const { light, isSteady } = await watch.add(
        readPicture(context.getImageData(0, 0, width, height), 'the picture'),
        skin,
      );
      say(this.#light, LIGHT[light], light !== 'good');
      say(
        this.#motion,
        isSteady ? 'The picture is steady.' : 'The picture is moving. Rest the limb and the camera.',
        !isSteady,
      );
    };
    const giveUp = (error: unknown): void => {
      this.close();
      failed(error);
    };
    this.#looking = setInterval(() => void look().catch(giveUp), LOOK_EVERY_MS);
  }

  /** Shows the step that is due this many seconds into a measurement, or with `undefined` the checks again. */
  time(seconds: number | undefined): void {
    [this.#checks.hidden, this.#timer.hidden] = [seconds !== undefined, seconds === undefined];
    let into = seconds ?? 0;
    for (const [words, length] of [
      ['Keep still.', REST_S],
      ['Press now.', Math.max(numberIn(this.#pressFor) ?? PRESS_S, 1)],
      ['Let go, take your hand away, and keep still.', REFILL_S],
      ['That is enough. Stop, or press again.', Infinity],
    ] as const) {
      if (into < length) {
        say(this.#step, words);
        this.#bar.value = length === Infinity ? 1 : into / length;
        this.#left.textContent = length === Infinity ? '' : `${Math.ceil(length - into)} s`;
        return;
      }
      into -= length;
    }
  }

  close(): void {
    clearInterval(this.#looking);
    for (const line of [this.#light, this.#motion]) say(line, '');
  }
}
