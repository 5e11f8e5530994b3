import { frameIndexAt, skinBoxesAt, timeOfFrame } from '../../../crt/trace/followed.js';
import type { Box } from '../../../crt/trace/recording.js';
import { rectangle, type Drawing, type Paint } from '../../../media/drawing/shapes.js';
import type { Clip } from '../../../media/video/clip.js';
import type { InWorker } from '../../worker/index.js';
import { button, hint, row, stack } from '../parts/controls.js';
import { fill } from '../parts/dom.js';
import { Player } from '../parts/player.js';
import type { Outcome } from './fitting.js';

/** Pixel centres lie on integers, so a box's edges lie half a pixel before them. */
const outline = ([x, y, width, height]: Box, paint: Paint): Drawing[number] =>
  rectangle([x - 0.5, y - 0.5], [x + width - 0.5, y + height - 0.5], paint);

const pressOf = ({ result, rejection }: Outcome) => (result ?? rejection)?.press;

/** Plays a video with the ROI where it was followed to, its reference skin, and the press. It owns the clip. */
export class FollowedPlayer {
  readonly player: Player;
  /** Goes under the picture. */
  readonly element: HTMLElement;
  readonly #clip: InWorker<Clip>;
  readonly #about = stack();
  #outcome: Outcome | undefined;
  #start: number | undefined;

  constructor(clip: InWorker<Clip>, failed: (error: unknown) => void) {
    this.#clip = clip;
    this.player = new Player(clip, { failed, drawing: (index) => Promise.resolve(this.#drawing(index)) });
    this.element = stack(this.player.transport, this.#about);
    void this.player.seek(0);
  }

  /** Goes to the start of the refill, if that is another than before. */
  follow(outcome: Outcome | undefined): void {
    this.#outcome = outcome;
    const [press, start] = [outcome && pressOf(outcome), outcome?.result?.fromTime ?? outcome?.range[0]];
    const jump = (label: string, time: number | null): HTMLElement | false =>
      time !== null && button(`${label} at ${time.toFixed(2)} s`, () => this.#goTo(time));
    fill(
      this.#about,
      press && row(jump('Pressed', press.pressTime), jump('Released', press.releaseTime)),
      outcome?.trace.tracking &&
        hint('The yellow box follows the skin. The light is read from the skin that is tinted blue.'),
    );
    void (start === undefined || start === this.#start ? this.player.redraw() : this.#goTo(start));
    this.#start = start;
  }

  close(): void {
    this.player.close();
    this.#clip.close().catch(() => undefined);
  }

  #goTo(time: number): Promise<void> {
    return this.player.seek(frameIndexAt(this.#outcome?.trace ?? {}, time, this.#clip.times));
  }

  #drawing(index: number): Drawing {
    if (!this.#outcome) return [];
    const [{ trace }, press, clip] = [this.#outcome, pressOf(this.#outcome), this.#clip];
    const time = timeOfFrame(trace, index, clip.times);
    const { roi, reference } = skinBoxesAt(trace, time, clip);
    const unit = Math.max(clip.width, clip.height) / 320;
    const isPressed = press && time >= (press.pressTime ?? 0) && time < press.releaseTime;
    const label = { kind: 'text', x: 6 * unit, y: 10 * unit, size: 12 * unit, text: 'Pressed' } as const;
    return [
      ...reference.map((box) => outline(box, { fill: '#0080ff59' })),
      ...(roi
        ? [
            outline(roi, { stroke: '#000000', lineWidth: 2 * unit }),
            outline(roi, { stroke: '#ffd60a', lineWidth: unit }),
          ]
        : []),
      ...(isPressed ? [{ ...label, fill: '#ffffff', stroke: '#000000', lineWidth: 2 * unit } as const] : []),
    ];
  }
}
