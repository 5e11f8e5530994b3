import type { Column } from '../../../io/csv/index.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { clockSpans } from '../../../table/clock-spans.js';
import { EYE_ID, EYES, rowsWhere, takeRows, TIMESTAMP } from '../../../table/columns.js';
import { GAZE } from '../../../table/gaze-angles.js';
import { Stream, type StreamOptions } from '../../../table/index.js';
import { columnsByPart, timeParts } from '../../../table/parts.js';
import { nearestRow } from '../../../table/timestamps.js';
import { matchingClocks } from '../clock/align.js';
import { checkSamples } from '../clock/samples.js';
import { FRAME_INDEX } from '../model/video-files.js';
import type { GazeSamples, PupilSamples, Samples } from './samples.js';
import { pixelColumns, type CoreSetting } from './setting.js';

type NamedColumn = [string, Float64Array];

/** Columns that the format lacks are left out. */
export const recorded = (columns: readonly NamedColumn[]): NamedColumn[] =>
  columns.filter(([, values]) => values.length === 0 || !values.every(Number.isNaN));

/** As in Pupil Player, a sample belongs to the nearest frame, and to the earlier one at their midpoint. */
function frameIndices(stream: Stream, frames: Stream): Map<string, Column> {
  const parts = timeParts(stream);
  const stretches = frames.byClock();
  const [own, theirs] = [clockSpans(stream), clockSpans(frames)];
  const stretchOf = (clock: number): number =>
    own.length <= theirs.length ? matchingClocks(own, theirs)[clock] : matchingClocks(theirs, own).indexOf(clock);
  return columnsByPart(parts, (part) => {
    const stretch = stretches[stretchOf(parts.indexOf(part))] as Stream | undefined;
    const [times, indices] = [stretch?.timestamps, stretch?.numbers(FRAME_INDEX)];
    const nearest = (at: bigint): number => (times && indices ? indices[nearestRow(times, at)] : NaN);
    return new Map([[FRAME_INDEX, Float64Array.from(part.table.timestamps, nearest)]]);
  });
}

/** Columns with times in seconds on the device's clock, as a checked stream with a `frame index`. */
export async function coreStream(
  { file, warnings: earlier }: Pick<Samples<never>, 'file' | 'warnings'>,
  times: Float64Array,
  columns: readonly NamedColumn[],
  setting: CoreSetting,
  options: StreamOptions = {},
): Promise<Stream> {
  const all = new Map<string, Column>([[TIMESTAMP, setting.clock(times)], ...columns]);
  const checked = checkSamples(all, file, setting.timing);
  const warnings: Warning[] = [...earlier, ...(options.warnings ?? []), ...checked.warnings];
  const frames = await setting.frames(warnings);
  const metadata = { ...setting.metadata, ...options.metadata };
  const stream = new Stream(checked.columns, { ...options, metadata, warnings, copy: false });
  if (!frames?.length) return stream;
  return stream.withColumns(frameIndices(stream, frames), { copy: false });
}

/** The frame that Pupil Player gave each sample, for an export that is without its recording. */
const exportedFrames = (indices: Float64Array): NamedColumn[] =>
  indices.length > 0 ? recorded([[FRAME_INDEX, indices]]) : [];

export async function gazeStream(samples: GazeSamples, setting: CoreSetting): Promise<Stream> {
  const { timestamp, confidence, x, y, pointX, pointY, pointZ, frame } = samples.columns;
  const warnings: Warning[] = [];
  const { size, camera } = await setting.world(warnings);
  const rest = {
    confidence,
    'gaze x [norm]': x,
    'gaze y [norm]': y,
    'gaze point x [mm]': pointX,
    'gaze point y [mm]': pointY,
    'gaze point z [mm]': pointZ,
  };
  const columns = [...recorded([...pixelColumns(GAZE, x, y, size), ...Object.entries(rest)]), ...exportedFrames(frame)];
  const metadata = size ? { sceneSize: size } : {};
  const stream = await coreStream(samples, timestamp, columns, setting, { warnings, metadata, camera });
  return camera && GAZE.every((name) => stream.has(name)) ? stream.computeAzimuthAndElevation() : stream;
}

/** Since Pupil Capture 2.0 each picture has a 2D and a 3D datum; the 3D one holds all that is read here. */
function rowsOfPictures({ eye, timestamp, diameterMm }: PupilSamples['columns']): Int32Array {
  const key = (row: number): string => `${eye[row]} ${timestamp[row]}`;
  const in3d = (row: number): boolean => !Number.isNaN(diameterMm[row]);
  const covered = new Set(Array.from(diameterMm.some(Number.isNaN) ? rowsWhere(eye.length, in3d) : [], key));
  return rowsWhere(eye.length, (row) => in3d(row) || !covered.has(key(row)));
}

/** One eye's columns. Where the detector found no pupil, it writes a diameter of 0 and a position that means nothing. */
function eyeColumns(columns: PupilSamples['columns'], rows: Int32Array, id: number): NamedColumn[] {
  const side = EYES[id];
  const own = (values: Float64Array): Float64Array =>
    Float64Array.from(rows, (row) => (columns.eye[row] === id ? values[row] : NaN));
  const measured = recorded([
    [`pupil diameter ${side} [mm]`, own(columns.diameterMm)],
    [`pupil diameter ${side} [px]`, own(columns.diameter)],
    [`pupil ${side} x [px]`, own(columns.pixelX)],
    [`pupil ${side} y [px]`, own(columns.pixelY)],
    [`pupil ${side} x [norm]`, own(columns.x)],
    [`pupil ${side} y [norm]`, own(columns.y)],
  ]);
  for (const [name, values] of measured) {
    const isSize = name.startsWith('pupil diameter');
    rows.forEach((row, i) => {
      if (columns.diameter[row] <= 0 || (isSize && values[i] <= 0)) values[i] = NaN;
    });
  }
  return [...measured, ...recorded([[`confidence ${side}`, own(columns.confidence)]])];
}

/** A row for each sample of either eye. Each eye has its own columns, so that nothing ever averages the two. */
export function pupilStream(samples: PupilSamples, setting: CoreSetting): Promise<Stream> {
  const { columns, file } = samples;
  const stray = columns.eye.find((id) => id !== 0 && id !== 1);
  if (stray !== undefined)
    throw new PhysiolensError('CORRUPT_FILE', `${file} has the eye id ${stray}, where 0 or 1 is expected.`);
  const rows = rowsOfPictures(columns);
  const ids = [1, 0].filter((id) => columns.eye.includes(id));
  const both = ids.length > 1;
  const all: NamedColumn[] = [
    [EYE_ID, takeRows(columns.eye, rows)],
    ...recorded([['confidence', takeRows(columns.confidence, rows)]]),
    ...ids.flatMap((id) => eyeColumns(columns, rows, id)),
    ...exportedFrames(takeRows(columns.frame, rows)),
  ];
  return coreStream(samples, takeRows(columns.timestamp, rows), all, setting, {
    metadata: { interleaved: both },
    kinds: both ? { confidence: 'label' } : {},
  });
}
