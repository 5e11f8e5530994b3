import type { Warning } from '../../../runtime/errors.js';
import { EYE_ID, TIMESTAMP, type Column } from '../../../table/columns.js';
import { groupRows, PART_COLUMNS } from '../../../table/row-groups.js';
import { difference, halves } from '../../../table/timestamps.js';
import type { Timing } from './timing.js';

/** Two cameras give the same time by chance, but not in this share of the rows. */
const CHANCE_SHARE = 0.01;

/** For sorted columns in which a timestamp occurs twice for one recording, clock and eye. */
export function repeatWarnings(columns: ReadonlyMap<string, Column>, file: string, timing: Timing): Warning[] {
  const { length } = columns.get(TIMESTAMP) as BigInt64Array;
  const words = halves(columns.get(TIMESTAMP) as BigInt64Array);
  const groups = groupRows(columns, [...PART_COLUMNS, EYE_ID]);
  let repeats = 0;
  if (groups.length === 0) {
    for (let row = 1; row < length; row++) if (difference(words, row, words, row - 1) === 0) repeats++;
  }
  for (const { rows } of groups) {
    for (let i = 1; i < rows.length; i++) if (difference(words, rows[i], words, rows[i - 1]) === 0) repeats++;
  }
  if (repeats <= (timing.twoWriters ? CHANCE_SHARE * length : 0)) return [];
  const message = `${repeats} of the ${length} rows of ${file} repeat the timestamp before them. Tables keep them all, while rates and BIDS count each timestamp once.`;
  return [{ code: 'REPEATED_TIMESTAMPS', message }];
}
