import { UPRIGHT } from '../../media/picture/orientation.js';
import type { Picture } from '../../media/picture/picture.js';
import type { Warning } from '../../runtime/errors.js';
import { FILM_BYTES, framesBetween, type Film } from './film.js';
import { bytesOfEach, shrink, type Framing, type Miniature } from './miniature.js';

/** A film of frames that come only once, as from a camera. When its memory is full it keeps every second frame. */
export class GrowingFilm implements Film {
  readonly framing: Framing;
  readonly orientation = UPRIGHT;
  readonly isCompressed = false;
  readonly warnings: readonly Warning[] = [];
  #frames: Miniature[] = [];
  #count = 0;
  #step = 1;

  constructor(framing: Framing) {
    this.framing = framing;
  }

  get duration(): number {
    return this.#frames.at(-1)?.time ?? 0;
  }

  /** `time` counts from the first frame. */
  async add(picture: Picture, time: number): Promise<void> {
    const index = this.#count++;
    const miniature = index % this.#step === 0 ? await shrink(picture, this.framing, index, time) : undefined;
    if (miniature) this.#frames.push(miniature);
    if (this.#frames.length * bytesOfEach(this.framing) <= FILM_BYTES) return;
    this.#step *= 2;
    this.#frames = this.#frames.filter((frame) => frame.index % this.#step === 0);
  }

  read(from: number, to: number, rate?: number): Promise<Miniature[]> {
    return Promise.resolve(framesBetween(this.#frames, from, to, rate));
  }
}
