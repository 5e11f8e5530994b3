import type { Points } from '../../numeric/camera-model.js';
import { describeValue, invalidInput, type Warning } from '../../runtime/errors.js';
import { boolean, readOptions, type Rules } from '../../runtime/options.js';
import { Events } from '../../table/events.js';
import { GAZE } from '../../table/gaze-angles.js';
import { Stream } from '../../table/stream.js';
import type { Table } from '../../table/table.js';
import { countBefore, risingTimestamps } from '../../table/timestamps.js';
import { FIXATION_IN_SCENE, FIXATION_ON_SURFACE, GAZE_ON_SURFACE, HOMOGRAPHY, named } from './inputs/columns.js';
import { streamWith } from './inputs/rules.js';
import { mapChecked, mapRules, type MapOptions } from './map-points.js';

/** Options of `mapGaze` and `mapFixations`. */
export interface MapGazeOptions extends MapOptions {
  /** Replace surface columns that are already there. Default: false, which makes that an error. */
  overwrite?: boolean;
}

const rules: Rules<MapGazeOptions> = { ...mapRules, overwrite: boolean };

const NOTHING_MAPPED = {
  code: 'NOTHING_MAPPED',
  message:
    'Nothing could be mapped, since no located frame is near enough in time. Are both tables from one recording?',
};

const pointsOf = (table: Table, [x, y]: readonly string[]): Points => ({ x: table.numbers(x), y: table.numbers(y) });

function checkFree(table: Table, [column]: readonly string[], overwrite = false): void {
  if (table.has(column) && !overwrite)
    throw invalidInput(`There is a column "${column}" already. Pass overwrite: true to replace it.`);
}

/** The source's warnings, and one more if nothing was mapped and they do not say why. */
function warningsFor({ x }: Points, source: Stream): Warning[] {
  const explained = source.warnings.some(({ code }) => code === 'NOT_LOCATED' || code === NOTHING_MAPPED.code);
  const nothing = !explained && x.length > 0 && x.every(Number.isNaN);
  return [...source.warnings, ...(nothing ? [NOTHING_MAPPED] : [])];
}

/** Adds `gaze x [surface coord]` and `gaze y [surface coord]` to every sample, from the homographies before and after it. */
export async function mapGaze(gaze: Stream, homographies: Stream, options?: MapGazeOptions): Promise<Stream> {
  const checked = readOptions('surface.mapGaze', options, rules);
  checkFree(
    streamWith(gaze, GAZE, 'gaze must be a stream of gaze in scene pixels'),
    GAZE_ON_SURFACE,
    checked.overwrite,
  );
  const mapped = await mapChecked(gaze.timestamps, pointsOf(gaze, GAZE), homographies, checked, gaze.camera);
  return gaze.withColumns(named(GAZE_ON_SURFACE, [mapped.x, mapped.y]), {
    warnings: warningsFor(mapped, homographies),
    copy: false,
  });
}

/** As in Pupil Cloud, a fixation holds its start and not its end. */
function meansOver(fixations: Events, gaze: Stream): Points & { share: Float64Array } {
  const [samples, { timestamps }, ends] = [pointsOf(gaze, GAZE_ON_SURFACE), gaze, fixations.endTimestamps];
  const [x, y, share] = [0, 1, 2].map(() => new Float64Array(fixations.length));
  fixations.timestamps.forEach((start, i) => {
    const [first, end] = [countBefore(timestamps, start), countBefore(timestamps, ends[i])];
    let [sumX, sumY, count] = [0, 0, 0];
    for (let row = first; row < end; row++) {
      if (Number.isNaN(samples.x[row] + samples.y[row])) continue;
      sumX += samples.x[row];
      sumY += samples.y[row];
      count++;
    }
    [x[i], y[i], share[i]] = [sumX / count, sumY / count, count / Math.max(end - first, 1)];
  });
  return { x, y, share };
}

/**
 * Adds `fixation x [surface coord]` and `fixation y [surface coord]`: the mean of each fixation's samples in gaze from
 * `mapGaze`, with the `share mapped` of them. Given homographies instead, it maps each fixation's mean scene position
 * at its middle, which is less exact when the head moves.
 */
export async function mapFixations(fixations: Events, mappedGaze: Stream, options?: MapGazeOptions): Promise<Events> {
  const checked = readOptions('surface.mapFixations', options, rules);
  if (!(fixations instanceof Events)) throw invalidInput(`fixations must be events, not ${describeValue(fixations)}.`);
  checkFree(fixations, FIXATION_ON_SURFACE, checked.overwrite);
  let mapped: Points & { share?: Float64Array };
  if (mappedGaze instanceof Stream && mappedGaze.has(HOMOGRAPHY[0])) {
    const ends = fixations.endTimestamps;
    const middles = fixations.timestamps.map((start, i) => (ends[i] > start ? (start + ends[i]) / 2n : start));
    mapped = await mapChecked(
      risingTimestamps(middles, "the fixations' middles"),
      pointsOf(fixations, FIXATION_IN_SCENE),
      mappedGaze,
      checked,
    );
  } else {
    const stray = Object.keys(checked).find((name) => name in mapRules);
    if (stray) throw invalidInput(`The gaze is mapped already, so give the option "${stray}" to mapGaze.`);
    mapped = meansOver(fixations, streamWith(mappedGaze, GAZE_ON_SURFACE, 'mappedGaze must come from mapGaze'));
  }
  const columns = {
    ...named(FIXATION_ON_SURFACE, [mapped.x, mapped.y]),
    ...(mapped.share && { 'share mapped': mapped.share }),
  };
  return fixations.withColumns(columns, { warnings: warningsFor(mapped, mappedGaze), copy: false });
}
