import { invalidInput, type Warning } from '../../../runtime/errors.js';
import { boolean, oneOf, positiveNumber, readOptions, type Rules } from '../../../runtime/options.js';
import { startTask } from '../../../runtime/tasks/task.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import { poolRules, runVideoJob, type FrameRange, type PoolOptions } from '../pool/index.js';
import type { Frame } from '../read/frame.js';
import type { OpenVideo } from '../read/open-video.js';
import { formatOf, frameOf, type Block, type IndexedBlock } from './block.js';
import { blockBytes, blocksWithin, byteCount, evenParts, timeBatches } from './passes.js';
import type { PictureAxis } from './sample.js';
import {
  ascending,
  AXES,
  indexIn,
  isSpan,
  select,
  selectorRule,
  timeSelectorRule,
  wholeRange,
  type Axis,
  type Range,
  type Ranges,
  type Selection,
  type Slice,
  type SpanSelection,
} from './selection.js';
import { allocateSamples, sliceJob } from './slice-job.js';
import { framesWithin, type FrameSpan } from './span.js';

/** Progress counts decoded frames, over all passes. */
export interface ReadOptions extends PoolOptions {
  /** Give black for a frame that cannot be decoded, with a warning. Default: false, which makes that an error. */
  fillDamaged?: boolean;
}

/** How stepping along an axis trades memory against decoding again. */
export interface IterationOptions extends ReadOptions {
  /** `'speed'` decodes the video once. `'memory'` decodes it as often as `maxBytes` requires. Default: `'memory'`. */
  optimize?: 'memory' | 'speed';
  /**
   * In memory mode, the most samples to collect in one pass. Less than one timestack is an error. Default: 256 MB, or
   * one timestack if that is more.
   */
  maxBytes?: number;
}

const readRules: Rules<ReadOptions> = { fillDamaged: boolean, ...poolRules };
export const iterationRules: Rules<IterationOptions> = {
  optimize: oneOf('memory', 'speed'),
  maxBytes: positiveNumber,
  ...readRules,
};

const DEFAULT_MAX_BYTES = 256e6;
/** For fewer frames than this, starting a worker and its decoder takes longer than it saves. */
const FEW_FRAMES = 4;
const PICTURE_AXES = ['y', 'x', 'channel'] as const;
const axisRule = oneOf(...AXES);

/** How many blocks along an axis may be held at once. */
function mostHeld(ranges: Ranges, along: Axis, { optimize, maxBytes }: IterationOptions): number {
  if (optimize === 'speed' && maxBytes !== undefined)
    throw invalidInput('Speed mode takes no memory budget. Leave out one of them.');
  const budget = optimize === 'speed' ? Infinity : (maxBytes ?? Math.max(DEFAULT_MAX_BYTES, blockBytes(ranges, along)));
  return blocksWithin(budget, ranges, along);
}

function frameRange(time: Range): FrameRange {
  const { first, step, count } = ascending(time);
  return { start: first, stop: first + (count - 1) * step + 1, step };
}

/** A part of a video, as an array over time, y, x and channel. Nothing is decoded until it is read or iterated over. */
export class VideoView {
  /** The axes that are left: a single index drops its axis. */
  readonly axes: readonly Axis[];
  /** The length of each. */
  readonly shape: readonly number[];
  readonly #clip: OpenVideo;
  readonly #ranges: Ranges;
  /** From the workers' own decoders. */
  #warnings: Warning[] = [];

  /** @internal */
  constructor(clip: OpenVideo, ranges?: Ranges, axes: readonly Axis[] = AXES) {
    this.#clip = clip;
    this.#ranges = ranges ?? {
      time: wholeRange(clip.frameCount),
      y: wholeRange(clip.height),
      x: wholeRange(clip.width),
      channel: wholeRange(3),
    };
    this.axes = axes;
    this.shape = axes.map((axis) => this.#ranges[axis].count);
  }

  /** The timestamps of its frames, in seconds. */
  get times(): Float64Array {
    return Float64Array.from(this.indices('time'), (index) => this.#clip.times[index]);
  }

  /** The video's: a pixel's width over its height. */
  get pixelAspect(): number {
    return this.#clip.pixelAspect;
  }

  /** The size of all its samples. */
  get byteLength(): number {
    return byteCount(this.#ranges);
  }

  /** What is wrong with the video, as far as it has been read. */
  get warnings(): Warning[] {
    return mergeWarnings(this.#clip.warnings, this.#warnings);
  }

  /** Which frames, rows, columns or channels of the whole video it holds. */
  indices(axis: Axis): number[] {
    const range = this.#ranges[axisRule(axis, 'axis')];
    return Array.from({ length: range.count }, (_, position) => indexIn(range, position));
  }

  /** A part of this view. Indices count within the view. */
  slice(selection?: Selection | SpanSelection): VideoView {
    type Checked = Partial<Record<Axis, number | Slice | FrameSpan>>;
    const rules: Rules<Checked> = { time: timeSelectorRule, y: selectorRule, x: selectorRule, channel: selectorRule };
    const selectors = readOptions('slice', selection as Checked | undefined, rules);
    const ranges = { ...this.#ranges };
    for (const axis of AXES) {
      const selector = selectors[axis];
      if (selector === undefined) continue;
      if (!this.axes.includes(axis))
        throw invalidInput(`This view has no ${axis} axis: a single index has dropped it.`);
      const slice = isSpan(selector) ? { ...framesWithin(this.times, selector), step: selector.step } : selector;
      ranges[axis] = select(ranges[axis], slice, axis);
    }
    return new VideoView(
      this.#clip,
      ranges,
      this.axes.filter((axis) => typeof selectors[axis] !== 'number'),
    );
  }

  /** All its samples, in one pass. They are briefly held twice. */
  async read(options?: ReadOptions): Promise<Block> {
    const checked = readOptions('view.read', options, readRules);
    const data = allocateSamples(this.byteLength);
    this.#assemble(await this.#decode(this.#ranges, PICTURE_AXES, checked), blockBytes(this.#ranges, 'time'), 0, data);
    return { data, shape: this.shape, axes: this.axes };
  }

  /** How many times iterating along an axis decodes the view's frames. */
  passes(axis: Axis, options?: IterationOptions): number {
    const along = axisRule(axis, 'axis');
    const most = mostHeld(this.#ranges, along, readOptions('view.passes', options, iterationRules));
    return this.byteLength === 0 ? 0 : along === 'time' ? 1 : evenParts(this.#ranges[along], most).length;
  }

  /** What it holds at each index of an axis, in turn. An axis that was dropped gives its one index. */
  async *along(axis: Axis, options?: IterationOptions): AsyncGenerator<IndexedBlock, void> {
    const [along, checked] = [axisRule(axis, 'axis'), readOptions('view.along', options, iterationRules)];
    const most = mostHeld(this.#ranges, along, checked);
    const axes = this.axes.filter((other) => other !== along);
    const shape = axes.map((other) => this.#ranges[other].count);
    let position = 0;
    for await (const data of along === 'time' ? this.#overTime(most, checked) : this.#stacks(along, most, checked)) {
      yield { data, shape, axes, index: indexIn(this.#ranges[along], position++) };
    }
  }

  /** Its frames as pictures: RGB, or grey for one channel. */
  frames(options?: IterationOptions): AsyncGenerator<Frame, void> {
    return this.#pictures('time', readOptions('view.frames', options, iterationRules));
  }

  /**
   * A picture of each column (`'x'`) or row (`'y'`) over time, which runs downward. Its `index` is the column or row,
   * and its `time` that of its top line.
   */
  timestacks(axis: 'x' | 'y', options?: IterationOptions): AsyncGenerator<Frame, void> {
    return this.#pictures(oneOf('x', 'y')(axis, 'axis'), readOptions('view.timestacks', options, iterationRules));
  }

  [Symbol.asyncIterator](): AsyncGenerator<Frame, void> {
    return this.frames();
  }

  async *#pictures(along: Axis, options: IterationOptions): AsyncGenerator<Frame, void> {
    if (this.#ranges[along].count === 0) return;
    const empty = AXES.find((axis) => this.#ranges[axis].count === 0);
    if (empty) throw invalidInput(`This view has no pictures, because its slice of ${empty} is empty.`);
    formatOf(this.#ranges);
    for await (const block of this.along(along, options)) {
      yield frameOf(
        block,
        this.#ranges,
        along,
        this.#clip.times[along === 'time' ? block.index : this.#ranges.time.first],
      );
    }
  }

  async *#overTime(most: number, { signal, onProgress, fillDamaged = false }: ReadOptions): AsyncGenerator<Uint8Array> {
    const { time } = this.#ranges;
    const [size, report] = [blockBytes(this.#ranges, 'time'), startTask({ signal, onProgress }, time.count)];
    const input = { ...this.#ranges, order: PICTURE_AXES, fillDamaged };
    let done = 0;
    for (const batch of timeBatches(time, this.#clip.keyframes, most)) {
      const samples =
        size === 0 ? new Uint8Array() : await sliceJob.run(this.#clip, { ...frameRange(batch), signal }, input);
      for (let place = batch.count - 1; place >= 0; place--) {
        await report(++done);
        yield batch.count === 1 ? samples : samples.slice(place * size, (place + 1) * size);
      }
    }
  }

  async *#stacks(along: PictureAxis, most: number, options: ReadOptions): AsyncGenerator<Uint8Array> {
    const parts = evenParts(this.#ranges[along], most);
    const [frames, size] = [this.#ranges.time.count, blockBytes(this.#ranges, along)];
    const order = [along, ...PICTURE_AXES.filter((axis) => axis !== along)];
    const pause = startTask({ signal: options.signal });
    for (const [pass, part] of parts.entries()) {
      const runs = await this.#decode({ ...this.#ranges, [along]: part }, order, {
        ...options,
        onProgress: ({ done }) => options.onProgress?.({ done: pass * frames + done, total: parts.length * frames }),
      });
      for (let place = 0; place < part.count; place++) {
        await pause(0);
        const stack = allocateSamples(size);
        this.#assemble(runs, (part.count * size) / frames, (place * size) / frames, stack);
        yield stack;
      }
      // A suspended generator would otherwise keep them through the next pass.
      runs.length = 0;
    }
  }

  /** One pass: the samples of runs of frames, in the video's own order. */
  async #decode(
    ranges: Ranges,
    order: readonly PictureAxis[],
    { fillDamaged = false, ...pool }: ReadOptions,
  ): Promise<Uint8Array[]> {
    if (byteCount(ranges) === 0) return [];
    const { outputs, warnings } = await runVideoJob(
      sliceJob,
      this.#clip,
      frameRange(ranges.time),
      { ...ranges, order, fillDamaged },
      ranges.time.count < FEW_FRAMES ? { workers: 0, ...pool } : pool,
    );
    this.#warnings = mergeWarnings(this.#warnings, warnings);
    return outputs;
  }

  /** Fills `out` with an equal piece of each frame of a pass, from `offset` within it, in the view's order of time. */
  #assemble(runs: readonly Uint8Array[], frameBytes: number, offset: number, out: Uint8Array): void {
    const { count, step } = this.#ranges.time;
    const length = out.length / count;
    let frame = 0;
    for (const run of runs) {
      for (let start = offset; start < run.length; start += frameBytes, frame++) {
        out.set(run.subarray(start, start + length), (step > 0 ? frame : count - 1 - frame) * length);
      }
    }
  }
}
