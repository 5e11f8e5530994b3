// Makes up a recording in Pupil Cloud's format: a swaying head looks at shapes on a screen with four markers.
import type { Point } from '../../media/drawing/shapes.js';
import { encodeImage } from '../../media/picture/image-file.js';
import { encode, type TimedPicture } from '../../media/video/write/write.js';
import { readOptions } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { Table } from '../../table/table.js';
import { FileSet } from '../export/file-set.js';
import { markerPattern, type MarkerPattern } from '../surface/pattern.js';
import { FLASH_S, MARKER_SIZE, MARKERS, SCENE, scenePicture, screenPicture, TARGETS, toScene } from './scene.js';

const FOCAL_PX = 500;
const SECONDS = 8;
const FRAME_RATE = 15;
const GAZE_RATE = 200;
const START_NS = 1_750_000_000_000_000_000n;

/** The gaze goes from one target to the next in this time, of which the last part is the saccade. */
const DWELL_S = 0.8;
const SACCADE_S = 0.04;
const BLINK_S = [7, 7.15];

const stamps = (seconds: readonly number[]): BigInt64Array =>
  BigInt64Array.from(seconds, (time) => START_NS + BigInt(Math.round(time * 1e9)));
const timesAt = (rate: number): number[] => Array.from({ length: SECONDS * rate }, (_, i) => i / rate);

function gazeAt(time: number): Point {
  const count = Math.floor(time / DWELL_S);
  const [from, to] = [count, count + 1].map((i) => TARGETS[i % TARGETS.length]);
  const moved = Math.max(0, time - (count + 1) * DWELL_S + SACCADE_S) / SACCADE_S;
  const [x, y] = [0, 1].map(
    (axis) => from[axis] + moved * (to[axis] - from[axis]) + 9 * Math.sin((5 + 2 * axis) * time),
  );
  return toScene([x, y], time);
}

function pupilAt(time: number): number {
  const since = Math.max(0, time - FLASH_S - 0.25);
  return 4.6 - 2.6 * (1 - Math.exp(-((since / 0.45) ** 2))) * Math.exp(-since / 1.3) + 0.01 * Math.sin(9 * time);
}

async function sceneVideo(patterns: readonly MarkerPattern[], task: TaskOptions): Promise<Uint8Array<ArrayBuffer>> {
  const times = timesAt(FRAME_RATE);
  async function* frames(): AsyncGenerator<TimedPicture> {
    for (const time of times) yield { ...(await scenePicture(patterns, time)), time };
  }
  const { blob } = await encode(Object.assign(frames(), { times }), task);
  return new Uint8Array(await blob.arrayBuffer());
}

/** Each file's name and content. */
export async function recordingFiles(task: TaskOptions): Promise<[string, string | Uint8Array<ArrayBuffer>][]> {
  const times = timesAt(GAZE_RATE);
  const names = MARKERS.map((_, id) => `36h11_${id}`);
  const patterns = await Promise.all(names.map((name) => markerPattern(name)));
  const starts = Array.from({ length: SECONDS / DWELL_S }, (_, i) => i * DWELL_S);
  const gaze = times.map(gazeAt);
  const middles = starts.map((start) => gazeAt(start + DWELL_S / 2));
  const spans = (from: number[], length: number): Record<string, BigInt64Array | number[]> => ({
    'start timestamp [ns]': stamps(from),
    'end timestamp [ns]': stamps(from.map((start) => start + length)),
    'duration [ms]': from.map(() => Math.round(1000 * length)),
  });
  const csv = (columns: ConstructorParameters<typeof Table>[0]): string => new Table(columns).toCsv();
  const files = {
    'info.json': `{"recording_id": "generated", "data_format_version": "2.3", "start_time": ${START_NS}, "duration": ${SECONDS * 1e9}, "wearer_name": "Generated"}`,
    'scene_camera.json': JSON.stringify({
      camera_matrix: [
        [FOCAL_PX, 0, SCENE.width / 2],
        [0, FOCAL_PX, SCENE.height / 2],
        [0, 0, 1],
      ],
      distortion_coefficients: [[0, 0, 0, 0, 0, 0, 0, 0]],
      resolution: [SCENE.width, SCENE.height],
    }),
    'scene.mp4': await sceneVideo(patterns, task),
    'screen.png': await encodeImage(await screenPicture(patterns), 'png', {}),
    'world_timestamps.csv': csv({ 'timestamp [ns]': stamps(timesAt(FRAME_RATE)) }),
    'gaze.csv': csv({
      'timestamp [ns]': stamps(times),
      'gaze x [px]': gaze.map(([x]) => x),
      'gaze y [px]': gaze.map(([, y]) => y),
      worn: times.map(() => 1),
    }),
    '3d_eye_states.csv': csv({
      'timestamp [ns]': stamps(times),
      'pupil diameter left [mm]': times.map(pupilAt),
      'pupil diameter right [mm]': times.map((time) => 0.96 * pupilAt(time)),
    }),
    'fixations.csv': csv({
      'fixation id': starts.map((_, i) => i + 1),
      ...spans(starts, DWELL_S - SACCADE_S),
      'fixation x [px]': middles.map(([x]) => x),
      'fixation y [px]': middles.map(([, y]) => y),
    }),
    'blinks.csv': csv({ 'blink id': [1], ...spans([BLINK_S[0]], BLINK_S[1] - BLINK_S[0]) }),
    'events.csv': csv({
      'timestamp [ns]': stamps([0, FLASH_S, SECONDS]),
      name: ['recording.begin', 'flash', 'recording.end'],
      type: ['recording', 'recording', 'recording'],
    }),
    'layout.csv': csv({
      'marker name': names,
      size: names.map(() => MARKER_SIZE),
      'center x': MARKERS.map(([x]) => x),
      'center y': MARKERS.map(([, y]) => y),
    }),
  };
  return Object.entries(files);
}

/**
 * A generated recording in Pupil Cloud's format: 8 s of gaze that visits five squares on a screen, with the scene video,
 * fixations, a blink, and pupils that answer the event `flash`. Beside it are `layout.csv`, the places of the screen's
 * four markers, and `screen.png`, what the screen showed. Progress counts frames.
 */
export async function recording(options?: TaskOptions): Promise<FileSet> {
  const files = await recordingFiles(readOptions('sample.recording', options, taskRules));
  return new FileSet(
    files.map(([path, content]) => ({ path, content: () => [content] })),
    [],
    undefined,
  );
}
