// The columns in which a table holds positions, under this library's names and those of Pupil Labs' exports.
import { ANGLES, GAZE } from '../../table/gaze-angles.js';
import type { Table } from '../../table/table.js';
import { FIXATION_IN_SCENE, FIXATION_ON_SURFACE, GAZE_ON_SURFACE } from '../surface/inputs/columns.js';

/** Which columns hold the gaze: degrees, scene pixels, Pupil Core's normalised position, or surface coordinates. */
export type GazeSpace = 'angles' | 'scene' | 'norm' | 'surface';

type Pair = readonly [x: string, y: string];

const GAZE_COLUMNS: Readonly<Record<GazeSpace, readonly Pair[]>> = {
  angles: [ANGLES],
  scene: [GAZE],
  norm: [['gaze x [norm]', 'gaze y [norm]']],
  surface: [
    GAZE_ON_SURFACE,
    ['gaze position on surface x [normalized]', 'gaze position on surface y [normalized]'],
    ['gaze position in reference image x [px]', 'gaze position in reference image y [px]'],
  ],
};

export const FIXATION_COLUMNS: Readonly<Record<GazeSpace, Pair>> = {
  angles: ANGLES,
  scene: FIXATION_IN_SCENE,
  norm: ['fixation x [norm]', 'fixation y [norm]'],
  surface: FIXATION_ON_SURFACE,
};

const MARKER_MAPPER: Pair = ['fixation x [normalized]', 'fixation y [normalized]'];
/** Beside this column, a fixation's pixels are those of the reference image. */
const IN_REFERENCE_IMAGE = 'fixation detected in reference image';

export const hasColumns = (table: Table, names: readonly string[]): boolean => names.every((name) => table.has(name));

/** The columns of a space that a stream has, or else those that it lacks. */
export const gazeColumns = (stream: Table, space: GazeSpace): Pair =>
  GAZE_COLUMNS[space].find((pair) => hasColumns(stream, pair)) ?? GAZE_COLUMNS[space][0];

export const hasSpace = (stream: Table, space: GazeSpace): boolean => hasColumns(stream, gazeColumns(stream, space));

/** The columns of a space that fixations have, or else those that they lack. */
export function fixationColumns(fixations: Table, space: GazeSpace): Pair {
  if (space !== 'surface' || hasColumns(fixations, FIXATION_ON_SURFACE)) return FIXATION_COLUMNS[space];
  if (hasColumns(fixations, MARKER_MAPPER)) return MARKER_MAPPER;
  return fixations.has(IN_REFERENCE_IMAGE) ? FIXATION_IN_SCENE : FIXATION_ON_SURFACE;
}
