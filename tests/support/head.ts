// What a head-worn camera sees of the screen of LAYOUT, worked out exactly and with no video.
import { CameraModel } from '../../ts/numeric/camera-model.js';
import { Stream } from '../../ts/table/index.js';
import { detectionsOf, FRAME_NS, squareOf, START_NS } from './surface.js';

export const LENS = {
  cameraMatrix: [
    [900, 0, 800],
    [0, 870, 600],
    [0, 0, 1],
  ],
  distortionCoefficients: [-0.12, 0.02, 0, 0],
};

/** The timestamp of a frame, or of a time between two. */
export const at = (frame) => START_NS + BigInt(Math.round(frame * Number(FRAME_NS)));

/** The pixel for a point of the screen, or for one `z` behind it. The head is turned by `yaw` and `roll`, in radians. */
export function seenBy({ x = 900, y = 500, distance = 2000, yaw = 0, roll = 0 }, [u, v, z = 0]) {
  const depth = Math.sin(yaw) * (u - x) + Math.cos(yaw) * (distance + z);
  const right = (Math.cos(yaw) * (u - x) - Math.sin(yaw) * (distance + z)) / depth;
  const down = (v - y) / depth;
  const ray = [Math.cos(roll) * right + Math.sin(roll) * down, Math.cos(roll) * down - Math.sin(roll) * right];
  const squared = right * right + down * down;
  const gain = 1 - 0.12 * squared + 0.02 * squared * squared;
  return [800 + 900 * gain * ray[0], 600 + 870 * gain * ray[1]];
}

/** `layout` is rows, which may have a `z` and quarter `turns`, or a function from the frame to such rows. */
export async function detectionsSeen(frames, head, layout, noisePx = 0) {
  let state = 1;
  const noisy = (value) => value + 2 * noisePx * ((state = (state * 48271) % 2147483647) / 2147483647 - 0.5);
  const rows = frames.flatMap((frame) =>
    (typeof layout === 'function' ? layout(frame) : layout).map((row) => {
      const corners = squareOf(row).map((corner) => seenBy(head(frame), [...corner, row.z]).map(noisy));
      return [frame, row['marker name'], corners.map((_, i) => corners[(i + (row.turns ?? 0)) % 4])];
    }),
  );
  return detectionsOf(rows, { camera: await CameraModel.create(LENS) });
}

/** Gaze at a point of the screen, or at one for each frame. */
export async function gazeSeen(frames, head, target) {
  const pixels = frames.map((frame) => seenBy(head(frame), typeof target === 'function' ? target(frame) : target));
  const columns = {
    'timestamp [ns]': frames.map(at),
    'gaze x [px]': pixels.map(([x]) => x),
    'gaze y [px]': pixels.map(([, y]) => y),
  };
  return new Stream(columns, { camera: await CameraModel.create(LENS) });
}

/** Each mapped sample's distance from the truth. */
export function errorsOf(gaze, truthAt) {
  const [xs, ys] = ['x', 'y'].map((axis) => gaze.numbers(`gaze ${axis} [surface coord]`));
  return xs.map((x, row) => Math.hypot(x - truthAt(row)[0], ys[row] - truthAt(row)[1]));
}

export const shrunk = (layout, factor) => layout.map((row) => ({ ...row, size: row.size * factor }));
