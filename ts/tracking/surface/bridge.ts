import type { Clip } from '../../media/video/clip.js';
import { poolRules, runVideoJob, type PoolOptions } from '../../media/video/pool/index.js';
import { determinant, inverse, project, type Homography } from '../../numeric/homography.js';
import { positiveInteger, readOptions, type Rules } from '../../runtime/options.js';
import { takeRows, TIMESTAMP, type Column } from '../../table/columns.js';
import { DEFAULT_MAX_GAP_MS } from '../../table/interpolate.js';
import { Stream } from '../../table/stream.js';
import { NS_PER_MS } from '../../table/timestamps.js';
import { cameraFor } from './analyse-video.js';
import { clipArgument } from './frame-indices.js';
import {
  BRIDGED,
  BRIDGING_ERROR,
  FRAME_INDEX,
  HOMOGRAPHY,
  MARKER_COUNT,
  OUTLIERS,
  REPROJECTION_ERROR,
  SUPPORT,
} from './inputs/columns.js';
import { checkSameVideo, timestampsOf } from './inputs/frame-window.js';
import { homographyAt, product } from './inputs/matrices.js';
import { streamWith } from './inputs/rules.js';
import { turnsJob, type Turn } from './jobs/turns.js';
import { mapRules, type MapOptions } from './map-points.js';
import { lensOf } from './pixel-space.js';

/** Options of `bridgeHomographies`. */
export interface BridgeOptions extends PoolOptions, Pick<MapOptions, 'camera'> {
  /** Gaps of up to twice this are bridged, since no frame in them is further from a located one. Default: 500. */
  maxGapMs?: number;
  /** The `step` with which the surface was sought. The frames that it skipped are no gap. Default: 1. */
  step?: number;
}

const rules: Rules<BridgeOptions> = {
  ...poolRules,
  maxGapMs: mapRules.maxGapMs,
  camera: mapRules.camera,
  step: positiveInteger,
};

/** A head that turns also moves the camera, and the scene then shifts otherwise than a near surface, by this share. */
const PARALLAX_SHARE = 0.1;
/** About a degree and a half, beyond which a bridged frame says less than the eye tracker does. */
const MAX_ERROR_PX = 25;

/** A homography that was carried from a located frame. */
interface Carried {
  readonly toSurface: Homography;
  readonly errorPx: number;
}

/** A row that is made up for a frame, and the located row whose other columns it takes. */
interface Bridge extends Carried {
  readonly frame: number;
  readonly row: number;
}

const distance = (a: readonly number[], b: readonly number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** `turns` lead from the located frame to each frame in turn. It stops at the first that is missing. */
function carry(
  located: Homography,
  middle: readonly [number, number],
  turns: readonly (Omit<Turn, 'frame'> | undefined)[],
): Carried[] {
  // Matrices can be blended once their determinants are alike.
  const scale = Math.cbrt(Math.abs(determinant(located)));
  let toSurface: Homography = located.map((value) => value / scale);
  const start = project(inverse(toSurface), middle);
  let unexplained = 0;
  const carried: Carried[] = [];
  for (const turn of turns) {
    if (!turn) break;
    toSurface = product(toSurface, inverse(turn.toNext));
    unexplained = Math.hypot(unexplained, turn.errorPx);
    carried.push({
      toSurface,
      errorPx: unexplained + PARALLAX_SHARE * distance(project(inverse(toSurface), middle), start),
    });
  }
  return carried;
}

/** Carries the homographies at both ends of a gap across it. Where they meet, their disagreement adds to the error. */
function bridgeGap(homographies: Stream, row: number, turns: ReadonlyMap<number, Turn>): Bridge[] {
  const [first, last] = homographies.numbers(FRAME_INDEX).subarray(row);
  const [before, after] = [row, row + 1].map((end) => homographyAt(homographies, end));
  const middle = [homographies.numbers(SUPPORT[0])[row], homographies.numbers(SUPPORT[1])[row]] as const;
  const onward = Array.from({ length: last - first }, (_, i) => turns.get(first + i));
  const forward = carry(before, middle, onward);
  const backward = carry(
    after,
    middle,
    onward.toReversed().map((turn) => turn && { ...turn, toNext: inverse(turn.toNext) }),
  );
  const seenAt = ({ toSurface }: Carried): readonly number[] => project(inverse(toSurface), middle);

  return onward.slice(1).flatMap((_, i): Bridge[] => {
    const frame = first + i + 1;
    const a = forward.at(i);
    const b = backward.at(last - frame - 1);
    const share = (frame - first) / (last - first);
    if (!a || !b) return a ? [{ ...a, frame, row }] : b ? [{ ...b, frame, row: row + 1 }] : [];
    const toSurface = a.toSurface.map((value, k) => (1 - share) * value + share * b.toSurface[k]);
    const errorPx =
      (1 - share) * a.errorPx + share * b.errorPx + 2 * Math.min(share, 1 - share) * distance(seenAt(a), seenAt(b));
    return [{ toSurface, errorPx, frame, row: share < 0.5 ? row : row + 1 }];
  });
}

function withBridges(homographies: Stream, bridges: readonly Bridge[], timestamps: BigInt64Array): Stream {
  const frames = homographies.numbers(FRAME_INDEX);
  const all = [
    ...Array.from(frames, (frame, row) => ({ frame, row, bridge: undefined })),
    ...bridges.map((bridge) => ({ ...bridge, bridge })),
  ].sort((a, b) => a.frame - b.frame);
  const { columns: own, options } = homographies.toData();
  const rows = all.map(({ row }) => row);
  const columns = new Map<string, Column>([...own].map(([name, values]) => [name, takeRows(values, rows)]));
  const replace = (name: string, made: (bridge: Bridge) => number): void => {
    const known = homographies.has(name) ? homographies.numbers(name) : undefined;
    columns.set(
      name,
      Float64Array.from(all, ({ row, bridge }) => (bridge ? made(bridge) : (known?.[row] ?? 0))),
    );
  };
  replace(FRAME_INDEX, ({ frame }) => frame);
  HOMOGRAPHY.forEach((name, k) => replace(name, ({ toSurface }) => toSurface[k] / Math.abs(toSurface[8])));
  replace(MARKER_COUNT, () => 0);
  replace(REPROJECTION_ERROR, () => NaN);
  replace(BRIDGED, () => 1);
  replace(BRIDGING_ERROR, ({ errorPx }) => errorPx);
  const outliers = homographies.has(OUTLIERS) ? homographies.column(OUTLIERS) : undefined;
  if (Array.isArray(outliers))
    columns.set(
      OUTLIERS,
      all.map(({ row, bridge }) => (bridge ? '' : (outliers[row] as string))),
    );
  columns.set(
    TIMESTAMP,
    BigInt64Array.from(all, ({ frame }) => timestamps[frame]),
  );
  const whole = homographies.metadata.rowCount === homographies.length;
  return new Stream(columns, {
    ...options,
    metadata: { ...options.metadata, rowCount: whole ? all.length : null },
    kinds: { ...options.kinds, [BRIDGED]: 'label' },
    camera: homographies.camera,
    copy: false,
  });
}

/**
 * Adds rows for the frames of short gaps in which the surface was not located, as when the markers were blurred or
 * covered. The homographies at both ends are carried along with the scene's own motion. The new rows have a `bridged`
 * of 1 and a `bridging error [px]`. A frame gets no row where that motion cannot be measured well enough.
 */
export async function bridgeHomographies(video: Clip, homographies: Stream, options?: BridgeOptions): Promise<Stream> {
  const checked = readOptions('surface.bridgeHomographies', options, rules);
  const { maxGapMs = DEFAULT_MAX_GAP_MS, step = 1 } = checked;
  const clip = clipArgument(video, 'surface.bridgeHomographies');
  streamWith(
    homographies,
    [FRAME_INDEX, ...HOMOGRAPHY, ...SUPPORT],
    'homographies must come from findHomographies or locatePicture',
  );
  const timestamps = timestampsOf(clip);
  checkSameVideo(homographies, timestamps);
  const lens = lensOf(homographies, await cameraFor(clip, checked.camera ?? homographies.camera), undefined);

  const frames = homographies.numbers(FRAME_INDEX);
  const gaps = [...frames.keys()].filter((row) => {
    if (!(frames[row + 1] - frames[row] > step)) return false;
    const span = Number(timestamps[frames[row + 1]] - timestamps[frames[row]]);
    return span > 0 && span < 2 * maxGapMs * NS_PER_MS;
  });
  if (gaps.length === 0) return withBridges(homographies, [], timestamps);
  const stretches = gaps.map((row) => [frames[row], frames[row + 1]] as const);
  const range = { start: stretches[0][0], stop: stretches[stretches.length - 1][1], step: 1 };
  const { outputs } = await runVideoJob(turnsJob, clip, range, { camera: lens?.toJSON(), stretches }, checked);
  const turns = new Map(outputs.flat().map((turn) => [turn.frame, turn]));
  const bridges = gaps
    .flatMap((row) => bridgeGap(homographies, row, turns))
    .filter(({ errorPx }) => errorPx <= MAX_ERROR_PX);
  return withBridges(homographies, bridges, timestamps);
}
