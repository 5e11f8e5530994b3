import { colorRule, lengthRule, type Color, type Point, type Shape } from '../../media/drawing/shapes.js';
import { boolean, readOptions, type Rules } from '../../runtime/options.js';
import type { Table } from '../../table/table.js';
import { CONTOUR_NAME, CORNER_NAMES, MARKER_NAME } from '../../tracking/surface/inputs/columns.js';
import { rowsByFrame } from './frame-rows.js';
import { overlayOf, videoArgument, type OverlaidVideo, type Overlay } from './overlay.js';
import { badge, isPlaced, textSizeFor } from './style.js';

/** Options of `overlay.detections`. */
export interface DetectionOverlayOptions {
  /** Whether to write each marker's id at its centre, with its family where there are several. Default: true. */
  showIds?: boolean;
  /** Default: magenta. */
  color?: Color;
  /** In pixels. Default: 2. */
  lineWidth?: number;
  /** In pixels. Default: a forty-fifth of the frame's shorter side, and 11 at least. */
  textSize?: number;
}

export const detectionRules: Rules<DetectionOverlayOptions> = {
  showIds: boolean,
  color: colorRule,
  lineWidth: lengthRule,
  textSize: lengthRule,
};

function idsOf(table: Table): readonly (string | number | bigint)[] | undefined {
  const mixed = table.has('marker family') && new Set(table.texts('marker family')).size > 1;
  const column = [mixed ? MARKER_NAME : 'marker id', MARKER_NAME, CONTOUR_NAME].find((name) => table.has(name));
  return column === undefined ? undefined : Array.from<string | number | bigint>(table.column(column));
}

/** The outline of each detected marker or contour, with a dot on its top-left corner. */
export function detections(video: OverlaidVideo, table: Table, options?: DetectionOverlayOptions): Overlay {
  const checked = readOptions('overlay.detections', options, detectionRules);
  const { showIds = true, color = '#ff00ff', lineWidth = 2, textSize = textSizeFor(videoArgument(video)) } = checked;
  const rows = rowsByFrame(table, videoArgument(video), 'the detections');
  const columns = [...CORNER_NAMES, 'center'].map((name) => [
    table.numbers(`${name} x [px]`),
    table.numbers(`${name} y [px]`),
  ]);
  const ids = showIds ? idsOf(table) : undefined;

  return overlayOf(video, (index, place) =>
    (rows.get(index) ?? []).flatMap((row): Shape[] => {
      const points = place(columns.map(([x, y]): Point => [x[row], y[row]]));
      if (!points.every(isPlaced)) return [];
      return [
        { kind: 'path', points: points.slice(0, 4), closed: true, stroke: color, lineWidth },
        { kind: 'circle', x: points[0][0], y: points[0][1], radius: 2 * lineWidth, fill: color },
        ...(ids ? badge(String(ids[row]), points[4], textSize, color) : []),
      ];
    }),
  );
}
