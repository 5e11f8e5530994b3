import type { CameraModel, Points } from '../../../numeric/camera-model.js';
import { invalidInput } from '../../../runtime/errors.js';
import { ANGLES, GAZE } from '../../../table/gaze-angles.js';
import type { Events, Stream } from '../../../table/index.js';

const IN_PIXELS = /^(gaze|gaze mono \w+|fixation|start|end) ([xy]) \[px\]$/;
/** Pupil Core's positions run from 0 to 1, with y up. */
const NORMALISED = /^(gaze|fixation) ([xy]) \[norm\]$/;
const ON_SURFACE = /surface|reference image/;

/** The angles change by as much as those of the pixels do, so that what the vendor computed stays their basis. */
function turnedAngles(table: Stream | Events, moved: Stream | Events, camera: CameraModel): [string, Float64Array][] {
  const [x, y] = table.has(GAZE[0]) ? GAZE : ['fixation x [px]', 'fixation y [px]'];
  const pixelsOf = (one: Stream | Events): Points => ({ x: one.numbers(x), y: one.numbers(y) });
  const [before, after] = [table, moved].map((one) => camera.angles(pixelsOf(one)));
  return (['azimuth', 'elevation'] as const).map((axis, i) => [
    ANGLES[i],
    table.numbers(ANGLES[i]).map((angle, row) => angle + after[axis][row] - before[axis][row]),
  ]);
}

/** Gaze, fixations or saccades, moved by scene pixels. A column that cannot follow is dropped, and never left wrong. */
export function withOffset<T extends Stream | Events>(
  table: T,
  [dx, dy]: readonly [number, number],
  camera: CameraModel | undefined,
): T {
  if (table.columns.some((name) => ON_SURFACE.test(name)))
    throw invalidInput(
      'A gaze offset cannot be applied to gaze that is on a surface already. Edit the recording itself.',
    );
  if (table.columns.some((name) => NORMALISED.test(name)) && !table.columns.some((name) => IN_PIXELS.test(name)))
    throw invalidInput('A gaze offset needs scene pixels. Give the option "resolution" (--resolution).');
  const [width, height] = (table.metadata.sceneSize ?? [camera?.width, camera?.height]) as (number | undefined)[];
  const shifts = new Map<string, number>();
  for (const name of table.columns) {
    const [pixelAxis, normAxis] = [IN_PIXELS, NORMALISED].map((pattern) => pattern.exec(name)?.[2]);
    if (pixelAxis) shifts.set(name, pixelAxis === 'x' ? dx : dy);
    if (normAxis) shifts.set(name, normAxis === 'x' ? dx / (width ?? NaN) : -dy / (height ?? NaN));
  }
  if (shifts.size === 0) return table;
  const shifted = [...shifts].map(([name, by]) => [name, table.numbers(name).map((value) => value + by)] as const);
  const unknown = [...shifts].filter(([, by]) => Number.isNaN(by)).map(([name]) => name);
  const moved = table.withColumns(shifted, { copy: false }).drop(unknown) as T;
  if (!ANGLES.every((name) => table.has(name))) return moved;
  if (camera) return moved.withColumns(turnedAngles(table, moved, camera), { copy: false }) as T;
  const message = 'Without a camera model the angles cannot follow the gaze offset, so they were left out.';
  return moved.drop(ANGLES).withColumns({}, { warnings: [{ code: 'ANGLES_LEFT_OUT', message }] }) as T;
}
