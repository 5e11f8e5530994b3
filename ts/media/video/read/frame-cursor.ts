import type { CodecIndex } from './codec-index.js';
import type { DecodedPicture } from './codec-session.js';
import type { PacketDecoder } from './packet-decoder.js';
import { PacketList } from './packet-list.js';

/** What the decoder holds. Past the last frame there is no picture, and the index is the number of frames. */
interface Position {
  readonly picture: DecodedPicture | undefined;
  readonly index: number;
}

function findStarts({ packets, labels }: CodecIndex): { frameOf: Int32Array; starts: number[] } {
  const list = new PacketList(packets);
  const frameOf = new Int32Array(list.length).fill(-1);
  labels.forEach((label, index) => (frameOf[label] = index));
  const starts = list.where(({ key }, label) => label === 0 || (key && frameOf[label] >= 0));
  return { frameOf, starts };
}

/** The frames at which decoding starts afresh, by the container's word. */
export function keyframesOf(index: CodecIndex): number[] {
  const { frameOf, starts } = findStarts(index);
  return [...new Set(starts.map((label) => (label === 0 ? 0 : frameOf[label])))].sort((a, b) => a - b);
}

/** Reaches any frame exactly: by decoding on where that is near, else from a keyframe that has proved to be one. */
export class FrameCursor {
  readonly #decoder: PacketDecoder;
  readonly #labels: Int32Array;
  /** For each packet, the index of its frame, or -1. */
  readonly #frameOf: Int32Array;
  /** The labels at which decoding can start, ascending. The stream's first packet always is one. */
  readonly #starts: number[];

  #held: Position | undefined;
  /** The frames between this index and the held one were due and never came. */
  #before = -1;
  /** The first frame that the last restart can give. Complaints about earlier ones come from the jump, not the file. */
  #firstSound = 0;
  readonly #damaged: Set<number>;

  /** The indices of damaged frames are added to `damaged` as they are met. */
  constructor(decoder: PacketDecoder, index: CodecIndex, damaged: Set<number>) {
    this.#damaged = damaged;
    this.#decoder = decoder;
    this.#labels = index.labels;
    ({ frameOf: this.#frameOf, starts: this.#starts } = findStarts(index));
  }

  /** A frame's picture, good until the next call; `undefined` if it cannot be decoded. */
  async moveTo(index: number, step: () => Promise<void>): Promise<DecodedPicture | undefined> {
    let held = this.#held;
    // If the work is cut short, the next call must not trust where it stopped.
    this.#held = undefined;
    if (
      !held ||
      index <= this.#before ||
      (index > held.index && this.#starts[this.#startFor(index)] > this.#decoder.nextLabel)
    ) {
      held = await this.#restartFor(index, step);
    }
    while (held.index < index) {
      this.#before = held.index;
      held = await this.#nextFrame(held.index, step);
    }
    this.#held = held;
    for (const label of this.#decoder.takeDamaged()) {
      if (this.#frameOf[label] >= this.#firstSound) this.#damaged.add(this.#frameOf[label]);
    }
    if (held.index === index) return held.picture;
    this.#damaged.add(index);
    return undefined;
  }

  /** The place in `#starts` of the last start that comes before a frame both as stored and as shown. */
  #startFor(index: number): number {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#starts[middle] <= this.#labels[index]) low = middle;
      else high = middle - 1;
    }
    // In an open group of pictures, frames shown before their keyframe refer to the group before.
    while (low > 0 && this.#frameOf[this.#starts[low]] > index) low--;
    return low;
  }

  async #restartFor(index: number, step: () => Promise<void>): Promise<Position> {
    for (;;) {
      const place = this.#startFor(index);
      const start = this.#starts[place];
      await this.#decoder.restartAt(start);
      this.#firstSound = start === 0 ? 0 : this.#frameOf[start];
      this.#before = this.#firstSound - 1;
      const first = await this.#nextFrame(this.#before, step);
      if (start === 0 || (first.picture?.label === start && first.picture.key && !first.picture.damaged)) return first;
      // Containers do mislabel keyframes: an AVI without its index calls every frame one.
      this.#starts.splice(place, 1);
    }
  }

  /** The decoder's next picture that is a frame later than `after`. */
  async #nextFrame(after: number, step: () => Promise<void>): Promise<Position> {
    for (;;) {
      const picture = await this.#decoder.next(step);
      const index = picture ? (this.#frameOf.at(picture.label) ?? -1) : this.#labels.length;
      if (index > after) return { picture, index };
    }
  }
}
