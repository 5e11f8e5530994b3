import type { Column } from '../../../io/csv/index.js';
import { jsonMember, type JsonObject } from '../../../io/json.js';
import { decodeText } from '../../../io/text.js';
import { readLocation, type FileLocation } from '../../../io/tree/index.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { CLOCK, DURATION, END, rowsWhere, START, takeRows, TIMESTAMP } from '../../../table/columns.js';
import { countingIds, durationsBetween } from '../../../table/events.js';
import { rowOrder } from '../../../table/time-order.js';
import { markEventClocks } from '../clock/events.js';
import { CLOUD_COLUMNS, FIXATION } from '../model/cloud-columns.js';
import { numberIn, textMember } from '../model/info.js';
import { EVENT_TYPE } from './fields.js';
import { readTimes } from './parts.js';
import type { Columns, NativeReader } from './records.js';

/** The values of `event_type` in the file that holds both. */
const EVENT_TYPES = { saccades: 0, fixations: 1 };
/** The first app whose fixations have the wearer's offset correction, as its gaze always had. */
const FIRST_APP_WITH_OFFSET = '2.9.31';

/** Blinks, fixations or saccades in order of time, numbered and with their durations. */
export async function readIntervals(
  reader: NativeReader,
  table: 'blinks' | 'fixations' | 'saccades',
  stems: readonly string[],
): Promise<Columns> {
  const stream = table === 'blinks' ? table : 'fixations';
  const all = await reader.join(stems, (stem) => reader.records(stream, stem));
  const [starts, ends, types] = [START, END, EVENT_TYPE].map((name) => all.get(name));
  if (!(starts instanceof BigInt64Array && ends instanceof BigInt64Array && (types || table === 'blinks'))) {
    throw new PhysiolensError(
      'UNSUPPORTED_FORMAT',
      `${stream}.dtype in ${reader.folder.name} lacks an event's type, start or end.`,
    );
  }
  const wanted = rowsWhere(starts.length, (row) => table === 'blinks' || types?.[row] === EVENT_TYPES[table]);
  const sound = wanted.filter((row) => starts[row] > 0n && ends[row] >= starts[row]);
  if (sound.length < wanted.length) {
    const message = `${wanted.length - sound.length} ${table} in ${reader.folder.name} have no start or end before it, and were left out.`;
    reader.warnings.push({ code: 'DAMAGED_RECORDS', message });
  }
  const written = new Map<string, Column>([[START, takeRows(starts, sound)]]);
  reader.warnings.push(...markEventClocks(written, `${table} in ${reader.folder.name}`));
  const clocks = written.get(CLOCK) as Float64Array | undefined;
  const order = rowOrder(takeRows(starts, sound), clocks) ?? [...sound.keys()];
  const rows = order.map((place) => sound[place]);
  const foreign = [...CLOUD_COLUMNS.fixations, ...CLOUD_COLUMNS.saccades, EVENT_TYPE].filter(
    (name) => !CLOUD_COLUMNS[table].includes(name),
  );
  return new Map<string, Column>([
    [CLOUD_COLUMNS[table][0], countingIds(rows.length)],
    [DURATION, durationsBetween(takeRows(starts, rows), takeRows(ends, rows))],
    ...[...all]
      .filter(([name]) => !foreign.includes(name))
      .map(([name, values]) => [name, takeRows(values, rows)] as const),
    ...(clocks ? [[CLOCK, takeRows(clocks, order)] as const] : []),
  ]);
}

/** Adds the offset correction that earlier apps left out of a fixation's mean position. */
export function correctFixations(fixations: Columns, info: JsonObject | undefined, warnings: Warning[]): void {
  const member = jsonMember(info, 'gaze_offset');
  const offset = Array.isArray(member) ? member.map(numberIn) : [];
  if (info && !offset.some(Boolean)) return;
  const version = /^\d+(\.\d+)*/.exec(textMember(info, 'app_version') ?? '')?.[0];
  if (version === undefined) {
    const message = `Without the app's version from info.json, fixations may lack the wearer's offset correction, as before ${FIRST_APP_WITH_OFFSET}.`;
    warnings.push({ code: 'OFFSET_UNKNOWN', message });
  } else if (version.localeCompare(FIRST_APP_WITH_OFFSET, 'en', { numeric: true }) < 0) {
    FIXATION.forEach((name, axis) => {
      const values = fixations.get(name);
      if (values instanceof Float64Array)
        fixations.set(
          name,
          values.map((value) => value + (offset[axis] ?? 0)),
        );
    });
  }
}

/** `event.txt`, with a name on each line, and `event.time`. */
export async function readMessages(reader: NativeReader, names: FileLocation): Promise<Columns> {
  const { text, warnings } = decodeText(await readLocation(names, 2 ** 28, reader.task.signal), names.name);
  reader.warnings.push(...warnings);
  const timestamps =
    (await readTimes(reader.folder, 'event', reader.warnings, reader.task.signal)) ?? new BigInt64Array();
  let lines = text.split(/\r\n?|\n/);
  if (lines.at(-1) === '') lines.pop();
  // An event may have an empty name, so empty lines go only where there are too many lines.
  if (lines.length > timestamps.length) lines = lines.filter((line) => line.trim() !== '');
  const length = Math.min(lines.length, timestamps.length);
  if (lines.length !== timestamps.length) {
    const message = `${names.name} has ${lines.length} names for ${timestamps.length} timestamps. The first ${length} were paired; check that they belong together.`;
    reader.warnings.push({ code: 'COUNT_MISMATCH', message });
  }
  return new Map<string, Column>([
    [TIMESTAMP, timestamps.slice(0, length)],
    ['name', lines.slice(0, length)],
    ['type', new Array<string>(length).fill('recording')],
  ]);
}
