import { colorRule, lengthRule, type Color, type Point, type Shape } from '../../media/drawing/shapes.js';
import { boolean, positiveInteger, readOptions, type Rules } from '../../runtime/options.js';
import type { Table } from '../../table/table.js';
import { FIXATION_ID, FIXATION_IN_SCENE, FIXATION_STATUS } from '../../tracking/surface/inputs/columns.js';
import { rowsByFrame } from './frame-rows.js';
import { overlayOf, videoArgument, type OverlaidVideo, type Overlay } from './overlay.js';
import { badge, HALO, haloed, isPlaced, textSizeFor } from './style.js';

/** Options of `overlay.scanpath`. */
export interface ScanpathOverlayOptions {
  /** In pixels. Default: 10. */
  circleRadius?: number;
  /** Of the lines between fixations, in pixels; 0 leaves them out. Default: 2. */
  lineWidth?: number;
  /** How many of the latest fixations to show. Default: 10. */
  maxFixations?: number;
  /** Whether to write each fixation's id above it. Default: true. */
  showIds?: boolean;
  /** In pixels. Default: a forty-fifth of the frame's shorter side, and 11 at least. */
  textSize?: number;
  /** Of past fixations. Default: sky blue. */
  color?: Color;
  /** Of the fixation under way. Default: yellow. */
  activeColor?: Color;
}

export const scanpathRules: Rules<ScanpathOverlayOptions> = {
  circleRadius: lengthRule,
  lineWidth: lengthRule,
  maxFixations: positiveInteger,
  showIds: boolean,
  textSize: lengthRule,
  color: colorRule,
  activeColor: colorRule,
};

/** The latest fixations of each frame, from `surface.estimateScanpath`, with a line from each to the one that followed it. */
export function scanpath(video: OverlaidVideo, table: Table, options?: ScanpathOverlayOptions): Overlay {
  const checked = readOptions('overlay.scanpath', options, scanpathRules);
  const rows = rowsByFrame(table, videoArgument(video), 'the scanpath');
  const { circleRadius: radius = 10, lineWidth = 2, maxFixations = 10, showIds = true } = checked;
  const { textSize = textSizeFor(video), color = '#56b4e9', activeColor = '#f0e442' } = checked;
  const [ids, xs, ys] = [FIXATION_ID, ...FIXATION_IN_SCENE].map((name) => table.numbers(name));
  const statuses = table.has(FIXATION_STATUS) ? table.texts(FIXATION_STATUS) : [];

  return overlayOf(video, (index, place) => {
    const held = (rows.get(index) ?? []).toSorted((a, b) => ids[a] - ids[b]);
    const shown = place(held.map((row): Point => [xs[row], ys[row]]))
      .map((point, i) => ({ point, id: ids[held[i]], fill: statuses[held[i]] === 'active' ? activeColor : color }))
      .filter(({ point }) => isPlaced(point))
      .slice(-maxFixations);
    // A line across a fixation that has left the picture would show a saccade that never was.
    const lines = shown.flatMap(({ point, id }, i) =>
      lineWidth > 0 && i > 0 && shown[i - 1].id === id - 1
        ? haloed({ kind: 'path', points: [shown[i - 1].point, point], stroke: color, lineWidth })
        : [],
    );
    return [
      ...lines,
      ...shown.map(({ point: [x, y], fill }): Shape => ({ kind: 'circle', x, y, radius, fill, stroke: HALO })),
      ...(showIds
        ? shown.flatMap(({ point: [x, y], id }) => badge(String(id), [x, y - radius - 0.8 * textSize], textSize))
        : []),
    ];
  });
}
