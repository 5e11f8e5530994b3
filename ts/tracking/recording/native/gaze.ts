import { takeRows, TIMESTAMP } from '../../../table/columns.js';
import { allRows } from '../../../table/row-groups.js';
import { Stream } from '../../../table/stream.js';
import { normaliseWorn } from '../model/cloud-columns.js';
import { ifReadable } from '../model/if-readable.js';
import { partStems, readTimes } from './parts.js';
import { joinParts, rowCount, type Columns, type NativeReader } from './records.js';

/** The streams that have no timestamps of their own, but one record for each gaze sample. */
const COMPANIONS = ['gaze_left', 'gaze_right', 'worn'] as const;
type Companion = (typeof COMPANIONS)[number];

/** Further than this from a sample that was computed on the device, a recomputed one takes nothing from it. */
const MAX_DISTANCE_MS = 50;
const ROW_INDEX = 'row index';

/** Apps from before monocular gaze wrote a `gaze_right` of zeros or of values within ±1, which are not pixels. */
const holdsPixels = (columns: Columns): boolean =>
  [...columns.values()].some((values) => values instanceof Float64Array && values.some((value) => Math.abs(value) > 2));

/** A companion's records for one part of gaze, cut or filled up to its length. */
async function companionPart(
  reader: NativeReader,
  name: Companion,
  gazeStem: string,
  length: number,
): Promise<Columns | undefined> {
  const stem = gazeStem.replace(/^gaze/i, name);
  const columns = await ifReadable(reader.records(name, stem), 'The gaze is without its columns.', reader.warnings);
  if (!columns || (name !== 'worn' && !holdsPixels(columns))) return undefined;
  if (rowCount(columns) === length) return columns;
  const rest = rowCount(columns) < length ? 'The last gaze samples have no value for it' : 'The rest were left out';
  const message = `${stem}.raw in ${reader.folder.name} has ${rowCount(columns)} records for ${length} gaze samples. ${rest}.`;
  reader.warnings.push({ code: 'COUNT_MISMATCH', message });
  return new Map(
    [...columns].map(([column, values]) => [
      column,
      Float64Array.from({ length }, (_, row) => Number(values[row] ?? NaN)),
    ]),
  );
}

/** For `gaze_200hz`, a companion that exists only for the gaze which the device computed, at the nearest timestamps. */
async function companionByTime(
  reader: NativeReader,
  name: Companion,
  timestamps: BigInt64Array,
): Promise<Columns | undefined> {
  const parts: Columns[] = [];
  for (const stem of await partStems(reader.folder, name, ['raw'])) {
    const gazeStem = stem.replace(name, 'gaze');
    const times = await readTimes(reader.folder, gazeStem, [], reader.task.signal);
    const part = times && (await companionPart(reader, name, gazeStem, times.length));
    if (part) parts.push(part.set(TIMESTAMP, times));
  }
  if (parts.length === 0) return undefined;
  const recorded = new Stream(joinParts(parts), { copy: false });
  const recomputed = new Stream({ [TIMESTAMP]: timestamps, [ROW_INDEX]: allRows(timestamps.length) });
  const joined = recomputed.concat(recorded, { floatKind: 'nearest', maxGapMs: MAX_DISTANCE_MS });
  // A stream sorts its rows, and the caller's are as they were written.
  const places = new Int32Array(timestamps.length);
  joined.numbers(ROW_INDEX).forEach((row, place) => (places[row] = place));
  return new Map(
    joined.columns
      .filter((column) => !recomputed.has(column))
      .map((column) => [column, takeRows(joined.column(column), places)]),
  );
}

/** Gaze with whatever the device recorded beside it. Every gaze sample is kept. */
export async function readGaze(reader: NativeReader, stems: readonly string[]): Promise<Columns> {
  const gaze = await reader.join(stems, async (stem) => {
    const part = await reader.timed('gaze', stem);
    if (!part) return undefined;
    const timestamps = part.get(TIMESTAMP) as BigInt64Array;
    for (const name of COMPANIONS) {
      let columns = await companionPart(reader, name, stem, timestamps.length);
      if (/_200hz$/i.test(stem)) columns ??= await companionByTime(reader, name, timestamps);
      for (const [column, values] of columns ?? []) part.set(column, values);
    }
    return part;
  });
  const worn = gaze.get('worn');
  if (worn instanceof Float64Array) normaliseWorn(worn);
  return gaze;
}
