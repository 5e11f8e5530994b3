// Pupil Core's fixations, blinks and annotations as events, whether they come from a recording or from Player's export.
import type { Column } from '../../../io/csv/index.js';
import { formatJson, type Json } from '../../../io/json.js';
import type { Warning } from '../../../runtime/errors.js';
import { DURATION, END, rowsWhere, START, takeRows, TIMESTAMP } from '../../../table/columns.js';
import { durationsBetween } from '../../../table/events.js';
import { ANGLES } from '../../../table/gaze-angles.js';
import { Events } from '../../../table/index.js';
import { PART_COLUMNS } from '../../../table/row-groups.js';
import { markEventClocks } from '../clock/events.js';
import { FIXATION } from '../model/cloud-columns.js';
import { withEventIds } from '../model/cloud-tables.js';
import { isUsableTime } from './pldata.js';
import type { Annotations, FixationSamples, Samples } from './samples.js';
import { pixelColumns, type CoreSetting } from './setting.js';
import { recorded } from './streams.js';

const MS_PER_S = 1000;

/** Events that last: `timestamp` is their start, and `end` their end, in seconds on the device's clock. */
export type Intervals = Samples<'id' | 'end'>;

export function intervalEvents(
  idName: string,
  { file, columns: { id, timestamp, end }, warnings: earlier }: Intervals,
  more: readonly [string, Float64Array][],
  setting: CoreSetting,
): Events {
  const warnings = [...earlier];
  const rows = rowsWhere(id.length, (row) => isUsableTime(end[row]) && end[row] >= timestamp[row]);
  if (rows.length < id.length) {
    const message = `${id.length - rows.length} events in ${file} have no end, or end before they start, and were left out.`;
    warnings.push({ code: 'DAMAGED_RECORDS', message });
  }
  const starts = setting.clock(takeRows(timestamp, rows));
  const ends = setting.clock(takeRows(end, rows));
  const columns = new Map<string, Column>([
    [idName, takeRows(id, rows)],
    [START, starts],
    [END, ends],
    [DURATION, durationsBetween(starts, ends)],
    ...more.map(([name, values]) => [name, takeRows(values, rows)] as const),
  ]);
  warnings.push(...markEventClocks(columns, file));
  return new Events(columns, { metadata: setting.metadata, warnings, copy: false });
}

/** Pupil Capture reports a fixation again and again while it lasts. Its last report is the whole of it. */
function lastReports({ id, timestamp }: FixationSamples['columns']): { rows: Int32Array; starts: Float64Array } {
  const rows = rowsWhere(id.length, (row) => id[row] !== id[row + 1]);
  return { rows, starts: Float64Array.from(rows, (_, i) => timestamp[i === 0 ? 0 : rows[i - 1] + 1]) };
}

export async function fixationEvents(samples: FixationSamples, setting: CoreSetting): Promise<Events> {
  const { rows, starts } = lastReports(samples.columns);
  const of = (name: keyof FixationSamples['columns']): Float64Array => takeRows(samples.columns[name], rows);
  const warnings: Warning[] = [...samples.warnings];
  const { size, camera } = await setting.world(warnings);
  const pixels = pixelColumns(FIXATION, of('x'), of('y'), size);
  const angles = size && camera?.angles({ x: pixels[0][1], y: pixels[1][1] });
  const more = Object.entries({
    ...(angles && { [ANGLES[0]]: angles.azimuth, [ANGLES[1]]: angles.elevation }),
    'fixation x [norm]': of('x'),
    'fixation y [norm]': of('y'),
    'dispersion [deg]': of('dispersion'),
    confidence: of('confidence'),
  });
  const durations = of('durationMs');
  const end = of('timestamp').map((start, row) => start + durations[row] / MS_PER_S);
  const id = of('id').map((own, row) => (Number.isNaN(own) ? row : own));
  const intervals = { file: samples.file, columns: { id, timestamp: starts, end }, warnings };
  const events = intervalEvents('fixation id', intervals, [...pixels, ...recorded(more)], setting);
  return size ? events.withColumns({}, { metadata: { sceneSize: size } }) : events;
}

/** Numbers where all values are numbers or flags, and text otherwise. */
function customColumn(values: readonly (Json | undefined)[]): Column {
  const absent = (value: Json | undefined): value is null | undefined => value === undefined || value === null;
  if (values.every((value) => absent(value) || typeof value === 'number' || typeof value === 'boolean'))
    return Float64Array.from(values, (value) => Number(value ?? NaN));
  return values.map((value) =>
    absent(value) ? '' : typeof value === 'string' ? value : formatJson(value).replace(/\n\s*/g, ''),
  );
}

/** A user's key as a column's name, which must not pass for one of ours. */
function customName(key: string): string {
  const ours = ['name', 'type', 'event id', DURATION, ...PART_COLUMNS].includes(key);
  return `${ours ? 'annotation ' : ''}${key.replace(/\[ns\]$/, '(ns)')}`;
}

export function annotationEvents(
  { times, labels, durationsS, fields, warnings }: Annotations,
  setting: CoreSetting,
): Events {
  const columns = new Map<string, Column>([
    [TIMESTAMP, setting.clock(times)],
    ['name', labels],
    ['type', labels.map(() => 'annotation')],
    ...recorded([[DURATION, Float64Array.from(durationsS, (seconds) => seconds * MS_PER_S)]]),
    ...[...fields].map(
      ([key, values]) => [customName(key), customColumn(Array.from(labels, (_, row) => values[row]))] as const,
    ),
  ]);
  return withEventIds(new Events(columns, { metadata: setting.metadata, warnings, copy: false }));
}
