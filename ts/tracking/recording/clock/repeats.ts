import type { Warning } from '../../../runtime/errors.js';
import { EYE_ID, TIMESTAMP, type Column } from '../../../table/columns.js';
import { groupRows, PART_COLUMNS } from '../../../table/row-groups.js';
import { difference, halves, stepRange } from '../../../table/timestamps.js';
import type { Timing } from './timing.js';

type Columns = ReadonlyMap<string, Column>;

/** Two cameras give the same time by chance, but not in this share of the rows. */
const CHANCE_SHARE = 0.01;

/** A table in long form, such as one of markers or a scanpath, has a row for each of these at each time. */
const ITEM = /^(marker|tag|surface|picture|aoi|epoch|fixation)([ _](id|name|family|index))?$/;

/** How many rows have the timestamp of the last row before them that agrees in `keys`. */
function countRepeats(columns: Columns, keys: readonly string[]): number {
  const timestamps = columns.get(TIMESTAMP) as BigInt64Array;
  if (stepRange(timestamps).least > 0) return 0;
  const words = halves(timestamps);
  const groups = groupRows(columns, keys);
  let repeats = 0;
  if (groups.length === 0) {
    for (let row = 1; row < timestamps.length; row++) if (difference(words, row, words, row - 1) === 0) repeats++;
  }
  for (const { rows } of groups) {
    for (let i = 1; i < rows.length; i++) if (difference(words, rows[i], words, rows[i - 1]) === 0) repeats++;
  }
  return repeats;
}

/** For sorted columns in which a timestamp occurs twice for one recording, clock, eye and item. */
export function repeatWarnings(columns: Columns, file: string, timing: Timing): Warning[] {
  const { length } = columns.get(TIMESTAMP) as BigInt64Array;
  const keys = [...PART_COLUMNS, EYE_ID];
  const items = [...columns.keys()].filter((name) => ITEM.test(name));
  // Most streams have no repeat at all, and are spared the grouping by item.
  const repeats = countRepeats(columns, keys) && countRepeats(columns, [...keys, ...items]);
  if (repeats <= (timing.twoWriters ? CHANCE_SHARE * length : 0)) return [];
  const message = `${repeats} of the ${length} rows of ${file} repeat the timestamp before them. Tables keep them all, while rates and BIDS count each timestamp once.`;
  return [{ code: 'REPEATED_TIMESTAMPS', message }];
}
