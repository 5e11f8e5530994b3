// Made-up Pupil Core recordings.
import { encode } from '@msgpack/msgpack';
import { encodeNpy } from '../../ts/io/numpy/npy.js';

export const pldata = (data) => Buffer.concat(data.map((datum) => encode(['topic', encode(datum)])));
export const npy = (seconds) => encodeNpy({ shape: [seconds.length], data: Float64Array.from(seconds) });

/** `count` times in seconds. The rates are powers of two, so that every time is exact. */
export const ticks = (from, count, rateHz = 128) => Array.from({ length: count }, (_, i) => from + i / rateHz);

/** The timestamp of a time on the device's clock. */
export const unixNs = (seconds) => 1_600_000_000_000_000_000n + BigInt(Math.round((seconds - 100) * 1e9));

export const gazeData = (times, x = 0.25) =>
  times.map((timestamp) => ({ timestamp, confidence: 1, norm_pos: [x, 0.5] }));

export const pupilData = (times, id = 0, mm = 4) =>
  times.map((timestamp) => ({
    timestamp,
    id,
    confidence: mm > 0 ? 1 : 0,
    norm_pos: [0.5, 0.5],
    diameter: 10 * mm,
    diameter_3d: mm,
  }));

export const intrinsics = (cam_type = 'radial') =>
  encode({
    '(1280, 720)': {
      camera_matrix: [
        [640, 0, 640],
        [0, 640, 360],
        [0, 0, 1],
      ],
      dist_coefs: [[0, 0, 0, 0, 0]],
      resolution: [1280, 720],
      cam_type,
    },
  });

/** A recording of 5 s that starts at 100 s on the device's clock. */
export const coreFiles = (times = ticks(100, 640)) => ({
  'info.player.json':
    '{"start_time_system_s": 1600000000, "start_time_synced_s": 100, "duration_s": 5, "recording_uuid": "u"}',
  'world.intrinsics': intrinsics(),
  'gaze.pldata': pldata(gazeData(times)),
  'pupil.pldata': pldata(pupilData(times)),
});
