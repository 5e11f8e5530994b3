import { csvChunks, MISSING_INT64, type Column } from '../../io/csv/index.js';
import type { JsonObject } from '../../io/json.js';
import type { Warning } from '../../runtime/errors.js';
import { CLOCK, DURATION, END, takeRows } from '../../table/columns.js';
import type { Events } from '../../table/index.js';
import { NS_PER_S } from '../../table/timestamps.js';
import type { Recording } from '../recording/model/recording.js';
import type { Signal } from './eye-signals.js';
import { gzipped, type ExportFile } from './file-set.js';
import { regularRows } from './regular-rows.js';
import { deviceMetadata, sidecar, TSV } from './sidecar.js';

export interface EyeData {
  readonly signals: readonly Signal[];
  /** All kinds, joined. */
  readonly events: Events | undefined;
  /** The columns of `events` that the user added to their annotations. */
  readonly fields: readonly string[];
}

const TIMESTAMP_NOTE =
  'When the sample was taken. Samples are as recorded, and not resampled. Where samples are missing, rows with ' +
  'evenly spaced timestamps and n/a in every other column keep the rate steady.';

/** Seconds from each start to its end, or as a message states them, or else 0. */
function durationsS(events: Events): Float64Array {
  const starts = events.timestamps;
  const ends = events.has(END) ? events.endTimestamps : undefined;
  const stated = events.has(DURATION) ? events.durationsMs : undefined;
  return Float64Array.from(starts, (start, row) =>
    ends && ends[row] !== MISSING_INT64 ? Number(ends[row] - start) / NS_PER_S : (stated?.[row] || 0) / 1000,
  );
}

function onOneLine(column: Column, warnings: Warning[]): Column {
  if (column instanceof Float64Array || column instanceof BigInt64Array) return column;
  const plain = column.map((text) => text.replace(/[\t\r\n]+/g, ' '));
  const message = 'Tabs and line breaks in event names became spaces, as a BIDS table has one row on each line.';
  if (plain.some((text, row) => text !== column[row])) warnings.push({ code: 'TEXT_CHANGED', message });
  return plain;
}

function eventFiles(
  events: Events,
  fields: readonly string[],
  stem: string,
  task: string,
  warnings: Warning[],
): ExportFile[] {
  const messages = events.has('message name')
    ? events.texts('message name')
    : new Array<string>(events.length).fill('');
  const custom = fields.map((name) => [`annotation_${name}`, onOneLine(events.column(name), warnings)] as const);
  const table = {
    onset: events.timestamps,
    duration: durationsS(events),
    trial_type: events.texts('type'),
    message: onOneLine(messages, warnings),
    ...Object.fromEntries(custom),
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
      duration: { Description: 'How long the event lasts; 0 for a message without a duration', Units: 's' },
      trial_type: { Description: 'The kind of event', Levels: levels },
      message: { Description: "A message's name" },
      ...Object.fromEntries(
        custom.map(([name]) => [name, { Description: 'A field that was added to the annotations' }]),
      ),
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
  const deviceClock = recording.warnings.some(({ code }) => code === 'DEVICE_CLOCK');
  const files = data.signals.flatMap(({ eye, samples, space, columns }, i): ExportFile[] => {
    const { rows, timestamps, rateHz } = regularRows(samples);
    // After a jump, the clock no longer says how long ago the recording began.
    const afterJump = samples.has(CLOCK) && samples.numbers(CLOCK)[0] > 0;
    const table = (): Iterable<string> =>
      csvChunks(
        [['timestamp', timestamps], ...columns.map(({ name, values }) => [name, takeRows(values, rows)] as const)],
        { ...TSV, header: false },
      );
    const own = {
      TaskName: task,
      PhysioType: 'eyetrack',
      RecordedEye: eye,
      SampleCoordinateSystem: space.system,
      SampleCoordinateSystemDescription: space.system === 'custom' ? space.what : undefined,
      SamplingFrequency: rateHz,
      StartTime: afterJump ? 0 : Number(timestamps[0] - recording.startTime) / NS_PER_S,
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
  return data.events?.length
    ? [...files, ...eventFiles(data.events, data.fields, `${stem}_recording-eye1`, task, warnings)]
    : files;
}
