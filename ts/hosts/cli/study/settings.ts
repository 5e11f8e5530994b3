import { readOptions } from '../../../runtime/options.js';
import { FIXATION_METHODS } from '../../../tracking/eye/fixations/detect.js';
import { studyRules, type StudyOptions } from '../../../tracking/study/options.js';
import { DETECTION_FLAGS, detectionOptions } from '../eye/detection.js';
import { epochFlags, END_FLAGS, wantedTrials } from '../eye/input.js';
import { AOIS_FLAG, OUTSIDE_FLAG, SPACES } from '../eye/settings.js';
import { checkedAsUsage, UsageError, type Arguments, type Flag } from '../shell/arguments.js';
import { PLOT_FLAGS } from '../shell/plot-flags.js';
import { OPEN_FLAGS, openOptions } from '../shell/recording-flags.js';
import { readSettings, SURFACE_FLAGS } from '../surface/settings.js';

type Flags = Readonly<Record<string, Flag>>;

const picked = (flags: Flags, keep: (name: string) => boolean): Flags =>
  Object.fromEntries(Object.entries(flags).filter(([name]) => keep(name)));

/** The flags of `physiolens surface` that bear on a study. */
const MAPPING = [
  'surface',
  'coordinate-system',
  'surface-size',
  'step',
  'min-contrast',
  'min-markers',
  'method',
  'threshold',
  'solver',
  'no-undistort',
  'max-gap-ms',
  'no-bridge',
  'keep-blinks',
  'keep-unworn',
  'derivatives',
];
const DETECTION = picked(DETECTION_FLAGS, (name) => !MAPPING.includes(name));
const SOURCES = ['recorded', ...FIXATION_METHODS] as const;

export const STUDY_FLAGS: Flags = {
  out: { value: 'DIR', help: 'Where to write. A run that was stopped goes on from what is there' },
  overwrite: { help: 'Replace files that differ, and results of other settings' },
  layout: SURFACE_FLAGS.layout,
  picture: { value: 'FILE', help: 'In place of a layout: a flat picture to find in the scene videos' },
  background: { value: 'FILE', help: 'A picture of the whole surface, to draw the heatmaps on' },
  ...AOIS_FLAG,
  space: {
    value: SPACES.join('|'),
    help: 'The coordinates of the areas, without a layout or picture (default surface)',
  },
  ...picked(epochFlags(0), (name) => name !== 'events'),
  ...END_FLAGS,
  sections: { value: 'FILE', help: 'In place of sections.csv: a table with a column "recording" or "recording id"' },
  'group-by': { value: 'COLUMN[,…]', help: 'The columns of the sections that make the groups' },
  fixations: { value: SOURCES.join('|'), help: "Default: each recording's own, or else adaptive" },
  ...DETECTION,
  'visit-gap-ms': { value: 'MS', help: 'A longer time between fixations starts a new visit (default 500)' },
  ...OUTSIDE_FLAG,
  ...picked(SURFACE_FLAGS, (name) => MAPPING.includes(name) || name === 'workers'),
  ...PLOT_FLAGS,
  ...picked(OPEN_FLAGS, (name) => name !== 'clock'),
  list: { help: 'Only print the names of the recordings' },
  recording: { value: 'NAME', help: 'Analyse only this recording, as one job of many' },
  job: { value: 'K/N', help: 'Analyse only the Kth of N equal shares of the recordings, from 1' },
  join: { help: "Analyse nothing, and make the tables and the report from the jobs' results" },
};

function fixationChoice(args: Arguments): StudyOptions['fixations'] {
  const method = args.choice('fixations', SOURCES);
  if (method !== undefined && method !== 'recorded') return detectionOptions(args, { method, maxGapMs: undefined });
  const stray = Object.keys(DETECTION).find((flag) => args.has(flag));
  if (stray) throw new UsageError(`--${stray} needs --fixations ${FIXATION_METHODS.join(', ')}.`);
  return method;
}

function jobOf(words: string | undefined): [number, number] | undefined {
  if (words === undefined) return undefined;
  const [, number, count] = /^(\d+)\/(\d+)$/.exec(words)?.map(Number) ?? [];
  if (number >= 1 && number <= count) return [number, count];
  throw new UsageError(`--job must be like 3/10, counting from 1, not "${words}".`);
}

export function studyOptions(args: Arguments): StudyOptions {
  const exclusive = [
    ['layout', 'picture'],
    ['recording', 'job', 'join', 'list'],
  ];
  for (const flags of exclusive) {
    const [first, second] = flags.filter((flag) => args.has(flag));
    if (second) throw new UsageError(`Give --${first} or --${second}, not both.`);
  }
  const maps = args.has('layout') || args.has('picture');
  const stray = MAPPING.find((flag) => args.has(flag));
  if (stray && !maps) throw new UsageError(`--${stray} needs --layout or --picture.`);
  const { recording, ...open } = openOptions(args);
  const options: StudyOptions = {
    layout: args.text('layout'),
    picture: args.text('picture'),
    mapping: maps ? readSettings(args).mapping : undefined,
    background: args.text('background'),
    aois: args.text('aois'),
    space: args.choice('space', SPACES),
    trials: wantedTrials(args, 0),
    sections: args.text('sections'),
    groupBy: args.text('group-by')?.split(','),
    fixations: fixationChoice(args),
    visitGapMs: args.number('visit-gap-ms'),
    outside: args.has('outside') || undefined,
    workers: args.number('workers'),
    overwrite: args.has('overwrite'),
    recording,
    job: jobOf(args.text('job')),
    join: args.has('join'),
    open,
  };
  return checkedAsUsage(() => readOptions('The command', options, studyRules));
}
