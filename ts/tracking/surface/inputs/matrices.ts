import type { Homography } from '../../../numeric/homography.js';
import type { Table } from '../../../table/table.js';
import { HOMOGRAPHY } from './columns.js';

export const homographyAt = (homographies: Table, row: number): Homography =>
  HOMOGRAPHY.map((name) => homographies.numbers(name)[row]);

/** The homography that applies `second` and then `first`. */
export const product = (first: Homography, second: Homography): Homography =>
  [0, 3, 6].flatMap((row) =>
    [0, 1, 2].map(
      (column) =>
        first[row] * second[column] + first[row + 1] * second[column + 3] + first[row + 2] * second[column + 6],
    ),
  );
