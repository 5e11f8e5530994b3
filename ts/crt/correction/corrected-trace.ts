import type { Roi } from '../../media/picture/region.js';
import { median } from '../../numeric/statistics.js';
import type { SkinReading } from '../../runtime/wasm/records/skin.js';
import { displayedBox, type Film } from '../film/film.js';
import type { FollowedPatch } from '../film/follow.js';
import type { Press } from '../trace/presses.js';
import { boxOf, type Box } from '../trace/recording.js';
import { CHANNELS, type Channel, type Trace } from '../trace/trace.js';

type Colour = readonly number[];

/** One frame of a followed patch. Colours are red, green and blue. */
export interface Sample {
  readonly index: number;
  readonly time: number;
  readonly raw: Colour;
  /** As corrected, and as corrected with each other ROI and each other reference that could have been chosen. */
  readonly level: Colour;
  readonly otherRois: readonly Colour[];
  readonly otherReferences: readonly Colour[];
  readonly clipped: Colour;
  /** The ROI's centre in the frame as displayed. */
  readonly x: number;
  readonly y: number;
  /** How well the skin was recognised, up to 1. */
  readonly agreement: number;
}

/** A patch's trace with the light taken out. */
export interface CorrectedTrace {
  /** Without the frames in which the ROI or all of its reference is outside the picture. */
  readonly samples: readonly Sample[];
  readonly press: Press;
  /** When the ROI is in view again, and when nothing passes over it any more. */
  readonly bareTime: number;
  readonly clearTime: number;
  readonly seenThrough: boolean;
  readonly roi: Exclude<Roi, 'all'>;
  /** From the ROI's centre. */
  readonly reference: readonly Box[];
  readonly referenceIsSkin: boolean;
}

function sampleOf(film: Film, frame: FollowedPatch['frames'][number], reading: SkinReading): Sample {
  const { fixed, levels, light, clipped, centre, agreement } = reading;
  const divide = (level: Colour, by: Colour): Colour => level.map((value, c) => value / by[c]);
  const { left: x, top: y } = displayedBox(film, centre, { x: 0, y: 0 });
  const { index, time, roiMeans } = frame;
  return {
    index,
    time,
    raw: roiMeans ? CHANNELS.map((channel) => roiMeans[channel]) : fixed,
    level: divide(levels[0], light[0]),
    otherRois: levels.slice(1).map((level) => divide(level, light[0])),
    otherReferences: light.slice(1).map((by) => divide(levels[0], by)),
    clipped,
    x,
    y,
    agreement,
  };
}

export function correctedTrace(film: Film, patch: FollowedPatch): CorrectedTrace {
  const { frames, readings, timing, placement, reference } = patch;
  const all = frames.map((frame, i) => sampleOf(film, frame, readings[i]));
  const isMeasured = ({ level }: Sample): boolean => level.every(Number.isFinite);
  const origin = displayedBox(film, { x: 0, y: 0 }, { x: 0, y: 0 });
  const [left, top, width, height] = boxOf(displayedBox(film, placement.centre, placement.size)).map(Math.round);
  const lastMeasured = all.findLastIndex((sample, i) => i <= timing.end && isMeasured(sample));
  return {
    samples: all.filter(isMeasured),
    press: {
      pressTime: frames[timing.press].index > 0 ? frames[timing.press].time : null,
      releaseTime: frames[timing.lift].time,
      endTime: frames[Math.max(lastMeasured, timing.release)].time,
    },
    bareTime: frames[timing.release].time,
    clearTime: frames[timing.clear].time,
    seenThrough: patch.seenThrough,
    roi: [left, top, width, height],
    reference: reference.cells.map((cell) => {
      const [x, y, cellWidth, cellHeight] = boxOf(displayedBox(film, cell, reference.cellSize));
      return [x - origin.left, y - origin.top, cellWidth, cellHeight];
    }),
    referenceIsSkin: reference.isSkin,
  };
}

/**
 * The samples of several traces of one ROI as one. Each trace is corrected to the light of its own rest, so it is
 * scaled to meet the one before where they overlap.
 */
export function joinedSamples(traces: readonly CorrectedTrace[]): Sample[] {
  let joined: Sample[] = [];
  for (const { samples } of traces) {
    const earlier = new Map(joined.map((sample) => [sample.index, sample.level]));
    const gains = CHANNELS.map((_, c) => {
      const ratios = Float64Array.from(samples, ({ index, level }) => (earlier.get(index)?.[c] ?? NaN) / level[c]);
      return median(ratios) || 1;
    });
    const scale = (colour: Colour): Colour => colour.map((value, c) => value * gains[c]);
    const last = joined.at(-1)?.index ?? -1;
    const later = samples
      .filter(({ index }) => index > last)
      .map((sample) => ({
        ...sample,
        level: scale(sample.level),
        otherRois: sample.otherRois.map(scale),
        otherReferences: sample.otherReferences.map(scale),
      }));
    joined = joined.concat(later);
  }
  return joined;
}

/** One channel of one colour of each sample. */
export function seriesOf(
  samples: readonly Sample[],
  channel: Channel,
  colour: (sample: Sample) => Colour,
): Float64Array {
  const c = CHANNELS.indexOf(channel);
  return Float64Array.from(samples, (sample) => colour(sample)[c]);
}

export function intensitiesOf(samples: readonly Sample[], colour: (sample: Sample) => Colour): Trace['intensities'] {
  const [r, g, b] = CHANNELS.map((channel) => seriesOf(samples, channel, colour));
  return { r, g, b };
}
