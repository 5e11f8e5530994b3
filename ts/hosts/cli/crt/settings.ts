import { TIME_UNITS, traceFileRules, type TraceFileOptions } from '../../../crt/files/trace-options.js';
import {
  EXCLUSION_METHODS,
  METHODS,
  readFitOptions,
  SLICE_METHODS,
  type CheckedFitOptions,
  type FitOptions,
} from '../../../crt/fit/options.js';
import type { MeasureOptions } from '../../../crt/scene/measure-options.js';
import { CHANNELS } from '../../../crt/trace/trace.js';
import { LUMA_WEIGHTS, type ColorMatrix } from '../../../media/picture/colour.js';
import { roiRule } from '../../../media/picture/region.js';
import { poolRules } from '../../../media/video/pool/index.js';
import type { Warning } from '../../../runtime/errors.js';
import { positiveNumber, readOptions } from '../../../runtime/options.js';
import { checkedAsUsage, UsageError, type Arguments, type Flag } from '../shell/arguments.js';

export const SETTING_FLAGS: Readonly<Record<string, Flag>> = {
  roi: { value: 'x,y,w,h|all|auto', help: 'The pressed skin, in pixels from the top-left corner. Videos need it' },
  correct: { help: 'Follow the skin, and divide out the light by the skin around it (default with --roi auto)' },
  'no-correct': { help: 'With --roi auto, fit the plain means of the ROI that is found' },
  fps: { value: 'RATE', help: 'The frames a second as filmed: for slow motion, and for a table that counts frames' },
  column: { value: 'NAME', help: "A table's column of intensities, by its name or its number from 1" },
  'time-column': { value: 'NAME', help: "A table's column of times or frame numbers" },
  'time-unit': { value: TIME_UNITS.join('|'), help: "That column's unit (default: what its name says, or s)" },
  sheet: { value: 'NAME', help: "A workbook's sheet (default: the only one with a table of numbers)" },
  invert: { help: 'The signal rises as the skin refills' },
  method: { value: 'pycrt|stable', help: "pyCRT's method (default), or one that varies smoothly with the data" },
  channel: { value: 'r|g|b', help: 'The colour channel to fit (default: g)' },
  'from-time': { value: 'SECONDS', help: 'Look for the refill from here on' },
  'to-time': { value: 'SECONDS', help: 'Look for the refill up to here' },
  'slice-method': { value: 'NAME', help: 'Where the window starts: from-local-max (default), from-max, by-time, auto' },
  'critical-time': { value: 'SECONDS,...', help: "Where the fit ends, from the window's start (default: found)" },
  'exclusion-criteria': { value: 'SHARE', help: 'The greatest relative uncertainty to accept, or inf (default: 0.12)' },
  'exclusion-method': { value: 'NAME', help: 'Which candidate to take: first-that-works (default), best-fit, strict' },
  'exponential-guess': { value: 'a,b,c', help: 'Where the exponential fit starts (default: 1,-0.3,0)' },
  'pcrt-guess': { value: 'a,b,c', help: 'Where the pCRT fit starts (default: 1,-0.3,0)' },
  'polynomial-guess': { value: 'c0,c1,...', help: "The polynomial's coefficients, whose number sets its degree" },
  'rescale-factor': { value: 'FACTOR', help: 'The ROI refers to frames resized by this, as in pyCRT' },
  'color-matrix': { value: 'NAME', help: `Overrides the video's: ${Object.keys(LUMA_WEIGHTS).join(', ')}` },
  workers: { value: 'COUNT', help: 'Threads that decode (default: one for each core, up to 8)' },
  'color-range': { value: 'limited|full', help: "Overrides the video's" },
};

/** The library's options, with only what the flags set. */
export interface Settings {
  readonly fit: CheckedFitOptions;
  readonly measure: Partial<MeasureOptions>;
  readonly table: TraceFileOptions;
  /** Apart from the rest, since it does not change results. */
  readonly workers?: number;
}

export function readSettings(args: Arguments): Settings {
  const guesses = {
    exponential: args.numbers('exponential-guess'),
    polynomial: args.numbers('polynomial-guess'),
    pCRT: args.numbers('pcrt-guess'),
  };
  const fit: FitOptions = {
    method: args.choice('method', METHODS),
    channel: args.choice('channel', CHANNELS),
    invert: args.has('invert') || undefined,
    fromTime: args.number('from-time'),
    toTime: args.number('to-time'),
    sliceMethod: args.choice('slice-method', SLICE_METHODS),
    criticalTime: args.numbers('critical-time'),
    exclusionCriteria: args.number('exclusion-criteria'),
    exclusionMethod: args.choice('exclusion-method', EXCLUSION_METHODS),
    initialGuesses: Object.values(guesses).some(Boolean) ? guesses : undefined,
  };
  const roi = (['all', 'auto'] as const).find((word) => word === args.text('roi')) ?? args.numbers('roi');
  const [rescaleFactor, workers] = [args.number('rescale-factor'), args.number('workers')];
  const fps = args.number('fps');
  if (args.has('correct') && args.has('no-correct')) throw new UsageError('Give --correct or --no-correct, not both.');
  const correct = roi === 'auto' ? !args.has('no-correct') : args.has('correct') || undefined;
  const table = {
    column: args.text('column'),
    timeColumn: args.text('time-column'),
    timeUnit: args.choice('time-unit', TIME_UNITS),
    sheet: args.text('sheet'),
  };
  return checkedAsUsage(() => ({
    table: readOptions<TraceFileOptions>('crt', table, traceFileRules),
    fit: readFitOptions<object>('crt', fit, {}),
    workers: workers === undefined ? undefined : poolRules.workers(workers, '--workers'),
    measure: {
      roi: roi === 'auto' ? roi : roi && roiRule(roi, '--roi'),
      rescaleFactor: rescaleFactor === undefined ? undefined : positiveNumber(rescaleFactor, '--rescale-factor'),
      colorMatrix: args.choice('color-matrix', Object.keys(LUMA_WEIGHTS) as ColorMatrix[]),
      colorRange: args.choice('color-range', ['limited', 'full']),
      correct,
      fps: fps === undefined ? undefined : positiveNumber(fps, '--fps'),
    },
  }));
}

/** The app and the printed results give uncertainty in percent, which invites `--exclusion-criteria 12`. */
export function doubtsAbout({ fit: { exclusionCriteria: share = 0 } }: Settings): Warning[] {
  if (share <= 1 || share === Infinity) return [];
  const message = `--exclusion-criteria ${share} accepts an uncertainty of ${100 * share}%. For ${share}%, write ${share / 100}.`;
  return [{ code: 'HIGH_UNCERTAINTY', message }];
}
