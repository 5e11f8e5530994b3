// Pupil Core stores no blinks as intervals. Capture notes onsets and offsets, and Player finds them anew on each start.
import type { FileLocation } from '../../../io/tree/index.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import { DURATION, END, stackRows, START, type Column } from '../../../table/columns.js';
import { countingIds, durationsBetween } from '../../../table/events.js';
import { Events, type Stream } from '../../../table/index.js';
import { labelColumns, timeParts } from '../../../table/parts.js';
import { intervalEvents } from './events.js';
import { readPldata } from './pldata.js';
import type { CoreSetting } from './setting.js';

/** Pupil Player's defaults: the length of its filter, and the response that counts as an onset or an offset. */
const FILTER_S = 0.2;
const THRESHOLD = 0.5;
/** Player scales the filter so that this difference in mean confidence between its halves gives a response of 1. */
const FULL_STEP = 0.9;
/** Offsets that are further apart than this belong to different blinks. */
const MAX_OFFSET_GAP_S = 0.2;

/** 1 for an onset, -1 for an offset, 0 for neither. */
type Marks = ArrayLike<number>;

/** Each blink's first onset, and the last of the offsets that follow it. `joins` says whether an offset goes with the one before. */
function pairMarks(marks: Marks, joins: (row: number) => boolean = () => true): [number, number][] {
  const blinks: [number, number][] = [];
  let start = -1;
  for (let row = 0; row < marks.length; row++) {
    if (start < 0 && marks[row] > 0) start = row;
    if (start < 0 || marks[row] >= 0 || (marks[row + 1] < 0 && joins(row + 1))) continue;
    blinks.push([start, row]);
    start = -1;
  }
  return blinks;
}

/** The blinks that Pupil Capture noted in `blinks.pldata`. */
export async function readNotedBlinks(
  location: FileLocation,
  setting: CoreSetting,
  task: TaskOptions,
): Promise<Events> {
  const times: number[] = [];
  const marks: number[] = [];
  const warnings = await readPldata(
    location,
    ({ timestamp, type }) => {
      times.push(timestamp as number);
      marks.push(Number(type === 'onset') - Number(type === 'offset'));
    },
    task,
  );
  const pairs = pairMarks(marks, (row) => Math.abs(times[row] - times[row - 1]) <= MAX_OFFSET_GAP_S);
  const columns = {
    id: countingIds(pairs.length),
    timestamp: Float64Array.from(pairs, ([start]) => times[start]),
    end: Float64Array.from(pairs, ([, end]) => times[end]),
  };
  return intervalEvents('blink id', { file: location.name, columns, warnings }, [], setting);
}

/** Compares the mean confidence before each sample with that from it on. Beyond the ends, confidence counts as 0. */
function confidenceMarks(confidence: Float64Array, durationS: number): Marks {
  const half = Math.max(1, Math.round((confidence.length * FILTER_S) / durationS / 2));
  const sums = new Float64Array(confidence.length + 1);
  confidence.forEach((value, row) => (sums[row + 1] = sums[row] + (value || 0)));
  const sumBefore = (row: number): number => sums[Math.min(Math.max(row, 0), confidence.length)];
  return confidence.map((_, row) => {
    const fall = 2 * sumBefore(row) - sumBefore(row - half) - sumBefore(row + half);
    const response = fall / half / FULL_STEP;
    return Math.abs(response) > THRESHOLD ? Math.sign(response) : 0;
  });
}

/** The blinks that Pupil Player finds at its default settings: where the confidence of both eyes falls and rises again. */
export function blinksFromConfidence(pupils: Stream): Events {
  const parts = timeParts(pupils).map(({ table, labels }) => {
    const usable = table.durationS > 0 && table.has('confidence');
    const pairs = usable ? pairMarks(confidenceMarks(table.numbers('confidence'), table.durationS)) : [];
    const starts = BigInt64Array.from(pairs, ([start]) => table.timestamps[start]);
    const ends = BigInt64Array.from(pairs, ([, end]) => table.timestamps[end]);
    const times: [string, Column][] = [
      [START, starts],
      [END, ends],
      [DURATION, durationsBetween(starts, ends)],
    ];
    return new Map([...times, ...labelColumns(labels, pairs.length)]);
  });
  const columns = stackRows(parts);
  const { recordingId } = pupils.metadata;
  return new Events([['blink id', countingIds(columns.get(START)?.length ?? 0)], ...columns], {
    metadata: recordingId === undefined ? {} : { recordingId },
    warnings: pupils.warnings,
    copy: false,
  });
}
