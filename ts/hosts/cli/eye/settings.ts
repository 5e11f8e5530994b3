import type { GazeOptions } from '../../../subpaths/eye.js';
import type { Arguments, Flag } from '../shell/arguments.js';

/** Flags that each set one numeric option of the library. */
export type NumberFlags = Readonly<Record<string, Flag & { readonly option: string }>>;

export function numberOptions(args: Arguments, flags: NumberFlags): Record<string, number | undefined> {
  return Object.fromEntries(Object.entries(flags).map(([flag, { option }]) => [option, args.number(flag)]));
}

export const SPACES = ['angles', 'scene', 'norm', 'surface'] as const;

export const CONFIDENCE_FLAG: NumberFlags = {
  'min-confidence': {
    option: 'minConfidence',
    value: 'C',
    help: 'Pupil Core samples below this are missing (default 0.6)',
  },
};

export const GAZE_FLAGS: Readonly<Record<string, Flag>> = {
  space: { value: SPACES.join('|'), help: 'Which gaze columns to use (default angles)' },
  'units-per-degree': { value: 'X[,Y]', help: 'The size of one degree, for every space but angles' },
  ...CONFIDENCE_FLAG,
};

export function gazeOptions(args: Arguments): GazeOptions {
  const scale = args.numbers('units-per-degree');
  const unitsPerDegree = (scale?.length === 1 ? scale[0] : scale) as GazeOptions['unitsPerDegree'];
  return { space: args.choice('space', SPACES), unitsPerDegree, ...numberOptions(args, CONFIDENCE_FLAG) };
}

export const AOIS_FLAG: Readonly<Record<string, Flag>> = {
  aois: { value: 'FILE', help: 'CSV or JSON with name, x, y, width and height, or circles, ellipses and polygons' },
};

export const OUTSIDE_FLAG: Readonly<Record<string, Flag>> = {
  outside: { help: 'In transitions, count all that lies in no area as one more area' },
};
