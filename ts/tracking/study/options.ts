import type { SaveOptions } from '../../io/output.js';
import type { Source } from '../../io/source.js';
import { poolRules, type PoolOptions } from '../../media/video/pool/index.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { boolean, nested, oneOf, rule, type Rule, type Rules } from '../../runtime/options.js';
import { names, type Table } from '../../table/table.js';
import type { AoiInput } from '../eye/aoi/read.js';
import { aoiRules } from '../eye/aoi/windows.js';
import { recordingFixationRules, type RecordingFixationOptions } from '../eye/fixations/of-recording.js';
import type { GazeSpace } from '../eye/spaces.js';
import { trialsRule, type TrialOptions } from '../eye/trials.js';
import { openRules, type OpenOptions } from '../recording/open-options.js';
import type { SurfaceInput } from '../surface/find-surfaces.js';
import { mapRecordingRules, type MapRecordingOptions } from '../surface/map-recording.js';

/** Options of `runStudy`. Without a `layout` or a `picture`, the gaze is taken as it is. */
export interface StudyOptions extends Pick<SurfaceInput, 'layout' | 'picture'>, PoolOptions, SaveOptions {
  /** Settings for finding the surface and mapping onto it, as of `surface.mapRecording`. */
  mapping?: Omit<MapRecordingOptions, 'gaze' | 'fixations'>;
  /** The areas of interest, or their file. */
  aois?: AoiInput | Source;
  /** The coordinates of the areas and heatmaps. Default: `'surface'`, or the scene's where there are no areas and no surface. */
  space?: GazeSpace;
  /** A longer time between two fixations in an area starts a new visit. Default: 500. */
  visitGapMs?: number;
  /** In transitions, count all that lies in no area as one more area. Default: false. */
  outside?: boolean;
  /** The events that mark trials. Default: a recording is measured whole, or section by section where it has several. */
  trials?: TrialOptions;
  /**
   * `'recorded'` takes each recording's own fixations. Options, even `{}`, detect them as `findFixations` does.
   * Default: a recording's own, and the adaptive method where it has none.
   */
  fixations?: 'recorded' | Omit<RecordingFixationOptions, 'gaze' | 'blinks'>;
  /**
   * A table or CSV file whose columns go into every table. It needs a column `recording id`, or `recording` with the
   * names of the folders. Default: the project's `sections.csv`.
   */
  sections?: Table | Source;
  /** The columns of the sections that make the groups, such as `'condition'`. Each group gets a heatmap and means. */
  groupBy?: string | readonly string[];
  /** A PNG or JPEG of the whole surface, to draw heatmaps on. Default: the picture, or else a view from a scene video. */
  background?: Source;
  /** A folder in which each recording's results are kept as they come, and from which a later run takes them. Needs Node. */
  results?: string | URL;
  /** Replace kept results that were made with other settings. Default: false, which makes those an `ALREADY_EXISTS` error. */
  overwrite?: boolean;
  /** Analyse only this recording: its name, id or index. */
  recording?: string | number;
  /** Analyse only every `count`th recording, from the `number`th on, counting from 1: one of so many jobs on a cluster. */
  job?: readonly [number: number, count: number];
  /** Analyse nothing, and only put together what is in `results`. Default: false. */
  join?: boolean;
  /** How to open the recordings. */
  open?: Omit<OpenOptions, 'recording'>;
}

/** For what its own reader checks. */
const later =
  <T>(): Rule<T> =>
  (value) =>
    value as T;

function without<Options extends object>(rules: Rules<Options>, ...left: (keyof Options)[]): Rules<Options> {
  return Object.fromEntries(
    Object.entries(rules).filter(([name]) => !left.includes(name as keyof Options)),
  ) as Rules<Options>;
}

const jobRule: Rule<readonly [number, number]> = (value, name) => {
  const [number, count, ...more] = Array.isArray(value) ? (value as number[]) : [];
  if ([number, count].every(Number.isSafeInteger) && more.length === 0 && number >= 1 && number <= count)
    return [number, count];
  throw invalidInput(`${name} must be a number from 1 and the count of jobs, not ${describeValue(value)}.`);
};

export const studyRules: Rules<StudyOptions> = {
  ...poolRules,
  layout: later(),
  picture: later(),
  mapping: (value, name) => nested(without(mapRecordingRules, 'gaze', 'fixations'))(value, name),
  aois: later(),
  space: aoiRules.space,
  visitGapMs: aoiRules.maxGapMs,
  outside: boolean,
  trials: trialsRule,
  fixations: (value, name) =>
    typeof value === 'string'
      ? oneOf('recorded')(value, name)
      : nested(without(recordingFixationRules, 'gaze', 'blinks'))(value, name),
  sections: later(),
  groupBy: names,
  background: later(),
  results: rule('a path', (value) => typeof value === 'string' || value instanceof URL),
  overwrite: boolean,
  recording: openRules.recording,
  job: jobRule,
  join: boolean,
  open: (value, name) => nested(without(openRules, 'recording'))(value, name),
};
