import { invalidInput } from '../../../runtime/errors.js';
import { Table } from '../../../table/table.js';
import { CORNER_NAMES, MARKER_NAME, SURFACE_NAME, SURFACE_SIZE } from '../inputs/columns.js';
import { readLayouts, type Layout } from './layout.js';
import type { LayoutInput } from './rows.js';

/** A layout of markers as a table with a row for each, which can be saved as CSV and is itself a layout. */
export async function layoutTable(layout: LayoutInput | Layout): Promise<Table> {
  const surfaces = await readLayouts(layout);
  if (surfaces.some(({ contour }) => contour))
    throw invalidInput("layoutTable needs a layout of markers, not a screen's corners.");
  const rows = surfaces.flatMap((surface) => surface.markers.map((marker) => ({ ...surface, ...marker })));
  const columns = new Map<string, readonly (string | number)[]>();
  if (rows.some(({ surfaceName }) => surfaceName !== undefined))
    columns.set(
      SURFACE_NAME,
      rows.map(({ surfaceName = '' }) => surfaceName),
    );
  columns.set(
    MARKER_NAME,
    rows.map(({ name }) => name),
  );
  CORNER_NAMES.forEach((corner, i) => {
    columns.set(
      `${corner} x`,
      rows.map(({ corners }) => corners[i][0]),
    );
    columns.set(
      `${corner} y`,
      rows.map(({ corners }) => corners[i][1]),
    );
  });
  if (rows.some(({ surfaceSize }) => surfaceSize))
    SURFACE_SIZE.forEach((name, axis) =>
      columns.set(
        name,
        rows.map(({ surfaceSize }) => surfaceSize?.[axis] ?? NaN),
      ),
    );
  return new Table(columns as Map<string, number[]>);
}
