import type { Source } from '../../io/source.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { boolean, oneOf, positiveInteger, rule, text, wholeNumber, type Rules } from '../../runtime/options.js';
import { taskRules } from '../../runtime/tasks/task.js';
import { names } from '../../table/table.js';
import type { Edits } from './edits/edits.js';

export interface OpenOptions {
  /**
   * Of a project or an enrichment, the one recording to open: its index from 0, its id or the first eight characters of
   * it, or its name.
   */
  recording?: number | string;
  /** Of a recording whose clock jumps, the one stretch to open, from 0. See `Recording.clocks`. */
  clock?: number;
  /**
   * For Pupil Core: take the gaze and pupils that Pupil Player worked out afterwards, and the blinks that it finds in
   * them. Default: false, which gives what was recorded.
   */
  postHoc?: boolean;
  /** The name of the one gaze mapper of Pupil Player whose gaze to take. Default, with `postHoc`: all that are active. */
  gazeMapper?: string;
  /** Changed events, a part to analyse and a gaze offset, for any of the recordings: the app's file of edits, or its data. */
  edits?: Edits | Source;
  /** For a folder at a URL whose server has no index page: the paths of the files below it. */
  files?: readonly string[];
  /** The file name of a Cloud recording's scene video, where the folder has several videos or cannot be listed. */
  sceneVideo?: string;
  /** The decimal mark of CSV files whose numbers do not show it. */
  decimal?: '.' | ',';
  /** The width and height of Pupil Core's world camera, for a recording or an export that does not state them. */
  resolution?: readonly [number, number];
  /** Stops the opening. */
  signal?: AbortSignal;
}

export const openRules: Rules<OpenOptions> = {
  recording: rule(
    'an index, an id or a name',
    (value): value is number | string => typeof value === 'string' || Number.isSafeInteger(value),
  ),
  clock: wholeNumber,
  postHoc: boolean,
  gazeMapper: text,
  // Its own reader checks it.
  edits: (value) => value as Edits | Source,
  files: names,
  sceneVideo: text,
  decimal: oneOf('.', ','),
  resolution: (value, name) => {
    if (!Array.isArray(value) || value.length !== 2)
      throw invalidInput(`${name} must be [width, height], not ${describeValue(value)}.`);
    return [positiveInteger(value[0], `${name}[0]`), positiveInteger(value[1], `${name}[1]`)];
  },
  signal: taskRules.signal,
};
