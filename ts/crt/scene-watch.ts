import type { Warning } from '../runtime/errors.js';
import { cellRegion, gridOver, probeChannel, type Grid } from '../video/cell-means.js';
import type { Picture } from '../video/picture.js';
import { regionOf, type Region } from '../video/region.js';
import { shiftBetween } from './grid-shift.js';
import type { Channel } from './result.js';
import { largestStep, median, samplesIn } from './series.js';
import { percent, seconds } from './wording.js';

/** The samples `[start, end)` that decide a result, with their level and its range on the scale 0 to 255. */
export interface JudgedSpan {
  readonly start: number;
  readonly end: number;
  readonly level: number;
  readonly range: number;
}

const SCENE_CELLS = 16;
const NEARBY_CELLS = 24;
const SNAPSHOT_SECONDS = 0.5;
/** Levels below this are mostly noise, and say nothing of exposure. */
const DARK = 12;
/** A finger is often still leaving the picture for this long after it has left the ROI. */
const DEPARTURE_SECONDS = 0.4;

/** Shares of the signal's range, or of the ROI, from which a fault changes a time constant by about a tenth. */
const LEAST_STEP = 0.1;
const LEAST_DRIFT = 0.3;
const LEAST_SHIFT = 0.1;
const LEAST_CLIPPED = 0.05;
/** Video is stored in whole levels, and compression erases changes of about one. */
const LEAST_RANGE = 1.5;

const overlap = (a: Region, b: Region): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Follows what a trace cannot show, in a few numbers a frame: the whole scene's brightness, motion and clipping. */
export class SceneWatch {
  readonly #channel: Channel;
  readonly #roi: Region;
  readonly #scene: Grid;
  /** Over the ROI and as much again on every side. */
  readonly #nearby: Grid;
  /** The scene's cells that the blanched patch cannot reach; all of them where there are too few such. */
  readonly #background: number[];
  readonly #hasBackground: boolean;
  #previous: Float32Array | undefined;
  /** For each frame: the logarithm of the background's brightness, from 0; and the clipped share of the ROI. */
  readonly #exposure: number[] = [];
  readonly #clipped: number[] = [];
  readonly #snapshots: { index: number; time: number; scene: Float32Array; cells: Float32Array }[] = [];

  /** The region is in the pixels of `first`, as stored. */
  constructor(first: Picture, region: Region, channel: Channel) {
    const roi = {
      left: Math.floor(region.left),
      top: Math.floor(region.top),
      right: Math.ceil(region.right),
      bottom: Math.ceil(region.bottom),
    };
    const [width, height] = [roi.right - roi.left, roi.bottom - roi.top];
    this.#channel = channel;
    this.#roi = roi;
    this.#scene = gridOver(regionOf('all', first), SCENE_CELLS);
    this.#nearby = gridOver(
      {
        left: Math.max(0, roi.left - width),
        top: Math.max(0, roi.top - height),
        right: Math.min(first.width, roi.right + width),
        bottom: Math.min(first.height, roi.bottom + height),
      },
      NEARBY_CELLS,
    );
    const { columns, rows } = this.#scene;
    const all = Array.from({ length: columns * rows }, (_, i) => i);
    const far = all.filter((i) => {
      const [left, top] = [i % columns, Math.floor(i / columns)];
      return !overlap(cellRegion(this.#scene, { left, top, right: left + 1, bottom: top + 1 }), this.#nearby.region);
    });
    this.#hasBackground = far.length >= all.length / 2;
    this.#background = this.#hasBackground ? far : all;
  }

  /** Every frame must have the size of the first. */
  async add(picture: Picture, time: number): Promise<void> {
    const due = time >= (this.#snapshots.at(-1)?.time ?? -Infinity) + SNAPSHOT_SECONDS;
    const { scene, clipped, cells } = await probeChannel(picture, this.#channel, (probe) => ({
      scene: probe.cellMeans(this.#scene),
      clipped: probe.clippedShare(this.#roi),
      cells: due ? probe.cellMeans(this.#nearby) : undefined,
    }));
    if (cells) this.#snapshots.push({ index: this.#exposure.length, time, scene, cells });
    this.#exposure.push((this.#exposure.at(-1) ?? 0) + this.#gain(this.#previous ?? scene, scene));
    this.#clipped.push(clipped);
    this.#previous = scene;
  }

  /** `times` has one entry for each frame that was added. */
  faults(times: Float64Array, span: JudgedSpan): Warning[] {
    const settled = span.start + samplesIn(DEPARTURE_SECONDS, times);
    const found = [...this.#exposureFaults(times, span, settled), ...this.#motionFaults(times, settled, span.end)];
    const clipped = this.#clipped.slice(span.start, span.end).reduce((most, share) => Math.max(most, share), 0);
    if (clipped > LEAST_CLIPPED) {
      const message = `Up to ${percent(clipped)} of the ROI is clipped at white or black, which flattens the curve. Change the exposure, or avoid glare.`;
      found.push({ code: 'CLIPPED_PIXELS', message });
    }
    if (span.range < LEAST_RANGE) {
      const message = `The signal is too weak: it spans ${span.range.toFixed(2)} of 255 levels. Press longer, or fit the ROI to the blanched patch.`;
      found.push({ code: 'WEAK_SIGNAL', message });
    }
    return found;
  }

  /** The logarithm of the background's change in brightness. A median ignores a hand that crosses part of it. */
  #gain(before: Float32Array, after: Float32Array): number {
    const lit = this.#background.filter((i) => Math.min(before[i], after[i]) > DARK);
    return lit.length > 0 ? median(Float64Array.from(lit, (i) => Math.log(after[i] / before[i]))) : 0;
  }

  #exposureFaults(times: Float64Array, { end, level, range }: JudgedSpan, settled: number): Warning[] {
    // A little past the end, since a step may be what ended the window.
    const reach = samplesIn(0.1, times);
    const exposure = Float64Array.from(this.#exposure.slice(settled, end + 4 * reach));
    const step = largestStep(exposure, reach, 0);
    if (step && Math.abs(step.size) * level > LEAST_STEP * range) {
      const message = `The whole picture's brightness jumps by ${percent(Math.abs(step.size))} at ${seconds(times[settled + step.index])}: a step in exposure or lighting. Lock the camera's exposure and white balance.`;
      return [{ code: 'EXPOSURE_STEP', message }];
    }
    // Against one frame, since the small errors of frame-to-frame changes add up.
    const scenes = this.#snapshots.filter(({ index }) => index >= settled && index < end).map(({ scene }) => scene);
    const drift = Math.max(0, ...scenes.map((scene) => Math.abs(this.#gain(scenes[0], scene))));
    if (!this.#hasBackground || drift * level <= LEAST_DRIFT * range) return [];
    const message = `The background's brightness drifts by ${percent(drift)} during the refill, which itself spans ${percent(range / level)}. Lock the camera's exposure, and keep the light steady.`;
    return [{ code: 'EXPOSURE_DRIFT', message }];
  }

  #motionFaults(times: Float64Array, settled: number, end: number): Warning[] {
    const [first, ...later] = this.#snapshots.filter(({ index }) => index >= settled && index < end);
    const { region, columns, rows } = this.#nearby;
    const cell = (region.right - region.left) / columns;
    const side = Math.min(this.#roi.right - this.#roi.left, this.#roi.bottom - this.#roi.top);
    for (const { index, cells } of later) {
      const pixels = cell * shiftBetween(first.cells, cells, columns, rows);
      if (pixels <= LEAST_SHIFT * side) continue;
      const message = `The skin or the camera moves during the refill: by about ${Math.round(pixels)} pixels at ${seconds(times[index])}, so the ROI covers other skin. Rest the limb, and mount the camera.`;
      return [{ code: 'MOTION', message }];
    }
    return [];
  }
}
