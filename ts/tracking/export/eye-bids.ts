import { csvChunks, MISSING_INT64 } from '../../io/csv/index.js';
import type { JsonObject } from '../../io/json.js';
import type { Warning } from '../../runtime/errors.js';
import { END, takeRows } from '../../table/columns.js';
import { ANGLES, GAZE } from '../../table/gaze-angles.js';
import type { Events, Stream } from '../../table/index.js';
import { NS_PER_S } from '../../table/timestamps.js';
import { monocularGaze, SIDES } from '../recording/model/cloud-columns.js';
import { textMember } from '../recording/model/info.js';
import type { Recording } from '../recording/model/recording.js';
import { gzipped, type ExportFile } from './file-set.js';
import { regularRows } from './regular-rows.js';
import { deviceMetadata, sidecar, TSV } from './sidecar.js';

export interface EyeData {
  readonly gaze: Stream;
  readonly eyeStates: Stream | undefined;
  /** All kinds, joined. */
  readonly events: Events | undefined;
}

interface PhysioColumn {
  readonly name: string;
  readonly values: Float64Array;
  readonly about: JsonObject;
}

/** Eye states are computed from the same pictures as gaze, so any that is further away than this is another sample's. */
const MAX_PUPIL_DISTANCE_MS = 50;

const TIMESTAMP_NOTE =
  'When the sample was taken. Samples are as recorded, and not resampled. Where samples are missing, rows with ' +
  'evenly spaced timestamps and n/a in every other column keep the rate steady.';

/** Each eye's pupil diameter at the gaze's timestamps, by side; `both` where the recording has only one for the two. */
function pupilSizes({ gaze, eyeStates }: EyeData): { sizes: Map<string, Float64Array>; units: string } {
  const named = (unit: string): [string, string][] =>
    [...SIDES, 'both']
      .map((side): [string, string] => [side, `pupil diameter ${side} [${unit}]`.replace('both ', '')])
      .filter(([, name]) => eyeStates?.has(name) && eyeStates.length > 0);
  const unit = named('mm').length > 0 ? 'mm' : 'px';
  const aligned = eyeStates
    ?.select(named(unit).map(([, name]) => name))
    .interpolate(gaze.timestamps, { maxGapMs: MAX_PUPIL_DISTANCE_MS });
  return {
    sizes: new Map(aligned ? named(unit).map(([side, name]) => [side, aligned.numbers(name)]) : []),
    units: unit === 'mm' ? unit : 'pixel',
  };
}

function coordinates(gaze: Stream, [x, y]: readonly string[]): PhysioColumn[] {
  const [Units, origin, way] = x.endsWith('[px]') ? ['pixel', 'top', 'down'] : ['arbitrary', 'bottom', 'up'];
  const where = `in the scene camera's picture${Units === 'pixel' ? '' : ', which spans 0 to 1'}, from its ${origin} left corner`;
  return [
    { name: 'x_coordinate', values: gaze.numbers(x), about: { Description: `Gaze ${where} to the right`, Units } },
    { name: 'y_coordinate', values: gaze.numbers(y), about: { Description: `Gaze ${where} ${way}ward`, Units } },
  ];
}

/** The signals to write: the recording's main gaze, then each eye's own where it has them. */
function signalsOf(recording: Recording, data: EyeData): { eye: string; columns: PhysioColumn[] }[] {
  const { gaze } = data;
  const { sizes, units } = pupilSizes(data);
  const pupil = (name: string, values: Float64Array | undefined, which: string): PhysioColumn[] =>
    values ? [{ name, values, about: { Description: `Pupil diameter, ${which}`, Units: units } }] : [];
  const extra = (name: string, column: string, about: JsonObject): PhysioColumn[] =>
    gaze.has(column) ? [{ name, values: gaze.numbers(column), about }] : [];

  const onlySide = recording.format === 'pupil-core' && sizes.size === 1 ? [...sizes.keys()][0] : undefined;
  const eye =
    /left|right/i.exec(textMember(recording.info, 'gaze_mode') ?? '')?.[0].toLowerCase() ?? onlySide ?? 'cyclopean';
  const [left, right] = SIDES.map((side) => sizes.get(side));
  const mean = left && right ? left.map((size, row) => (size + right[row]) / 2) : sizes.get('both');
  const main = [
    ...coordinates(gaze, gaze.has(GAZE[0]) ? GAZE : ['gaze x [norm]', 'gaze y [norm]']),
    ...(eye === 'cyclopean'
      ? [
          ...pupil('pupil_size', mean, 'mean of both eyes'),
          ...SIDES.flatMap((side) => pupil(`pupil_size_${side}`, sizes.get(side), `${side} eye`)),
        ]
      : pupil('pupil_size', sizes.get(eye), `${eye} eye`)),
    ...extra('azimuth', ANGLES[0], {
      Description: 'Direction of gaze from the scene camera, positive to the right',
      Units: 'deg',
    }),
    ...extra('elevation', ANGLES[1], {
      Description: 'Direction of gaze from the scene camera, positive upward',
      Units: 'deg',
    }),
    ...extra('worn', 'worn', { Description: 'Whether the glasses were worn', Levels: { 0: 'not worn', 1: 'worn' } }),
    ...extra('confidence', 'confidence', { Description: "The tracker's confidence, from 0 to 1" }),
  ];
  const sides = SIDES.filter(
    (side) =>
      side !== eye && monocularGaze(side).every((name) => gaze.has(name) && !gaze.numbers(name).every(Number.isNaN)),
  );
  return [
    { eye, columns: main },
    ...sides.map((side) => ({
      eye: side,
      columns: [...coordinates(gaze, monocularGaze(side)), ...pupil('pupil_size', sizes.get(side), `${side} eye`)],
    })),
  ];
}

function eventFiles(events: Events, stem: string, task: string, warnings: Warning[]): ExportFile[] {
  const starts = events.timestamps;
  const ends = events.has(END) ? events.endTimestamps : starts;
  const messages = events.has('message name') ? events.texts('message name') : Array.from(starts, () => '');
  const plain = messages.map((message) => message.replace(/[\t\r\n]+/g, ' '));
  if (plain.some((message, row) => message !== messages[row])) {
    warnings.push({
      code: 'TEXT_CHANGED',
      message: 'Tabs and line breaks in event names became spaces, as a BIDS table has one row on each line.',
    });
  }
  const table = {
    onset: starts,
    duration: Float64Array.from(ends, (end, row) => (end === MISSING_INT64 ? 0 : Number(end - starts[row]) / NS_PER_S)),
    trial_type: events.texts('type'),
    message: plain,
  };
  const levels = {
    fixation: 'A fixation',
    saccade: 'A saccade',
    blink: 'A blink',
    message: 'A named event, with its name in the column message',
  };
  return [
    {
      path: `${stem}_physioevents.tsv.gz`,
      content: () => gzipped(csvChunks(Object.entries(table), { ...TSV, header: false })),
    },
    sidecar(`${stem}_physioevents.json`, {
      TaskName: task,
      Description: 'Eye movements and messages, as the eye tracker gave them',
      Columns: Object.keys(table),
      OnsetSource: 'timestamp',
      onset: { Description: 'When the event starts, on the clock of the column timestamp', Units: 'ns' },
      duration: { Description: 'How long the event lasts; 0 for a message', Units: 's' },
      trial_type: { Description: 'The kind of event', Levels: levels },
      message: { Description: "A message's name" },
    }),
  ];
}

/** Gaze, pupil sizes and events as eye-tracking BIDS. */
export function eyeFiles(
  recording: Recording,
  data: EyeData,
  stem: string,
  task: string,
  metadata: JsonObject | undefined,
  warnings: Warning[],
): ExportFile[] {
  const { rows, timestamps, rateHz } = regularRows(data.gaze);
  const deviceClock = recording.warnings.some(({ code }) => code === 'DEVICE_CLOCK');
  const files = signalsOf(recording, data).flatMap(({ eye, columns }, i): ExportFile[] => {
    const table = (): Iterable<string> =>
      csvChunks(
        [['timestamp', timestamps], ...columns.map(({ name, values }) => [name, takeRows(values, rows)] as const)],
        { ...TSV, header: false },
      );
    const own = {
      TaskName: task,
      PhysioType: 'eyetrack',
      RecordedEye: eye,
      SampleCoordinateSystem: 'eye-in-head',
      SamplingFrequency: rateHz,
      StartTime: Number(timestamps[0] - recording.startTime) / NS_PER_S,
      Columns: ['timestamp', ...columns.map(({ name }) => name)],
      ...deviceMetadata(recording),
      timestamp: {
        Description: TIMESTAMP_NOTE,
        Units: 'ns',
        Origin: deviceClock ? "The device's own epoch" : 'Unix epoch',
      },
      ...Object.fromEntries(columns.map(({ name, about }) => [name, about])),
    };
    const name = `${stem}_recording-eye${i + 1}_physio`;
    return [{ path: `${name}.tsv.gz`, content: () => gzipped(table()) }, sidecar(`${name}.json`, own, metadata)];
  });
  return data.events?.length ? [...files, ...eventFiles(data.events, `${stem}_recording-eye1`, task, warnings)] : files;
}
