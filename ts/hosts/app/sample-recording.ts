// Makes up a recording in Pupil Cloud's format: a swaying head looks at shapes on a screen with four markers.
import { VideoWriter } from '../../media/video/write/writer.js';
import { Table } from '../../table/table.js';
import { markerPattern, type MarkerPattern } from '../../tracking/surface/pattern.js';

const [WIDTH, HEIGHT, FOCAL_PX] = [640, 480, 500];
const [SECONDS, FRAME_RATE, GAZE_RATE] = [8, 15, 200];
const START_NS = 1_750_000_000_000_000_000n;

const [SCREEN_WIDTH, SCREEN_HEIGHT, MARKER_SIZE] = [1920, 1080, 200];
const MARKERS = [
  [150, 150],
  [1770, 150],
  [1770, 930],
  [150, 930],
];
const TARGETS = [
  [620, 360],
  [1300, 330],
  [1380, 740],
  [700, 760],
  [980, 540],
];
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#6b7280'];

const [DWELL_S, SACCADE_S] = [0.8, 0.04];
const FLASH_S = 2;
const BLINK_S = [7, 7.15];

const stamps = (seconds: readonly number[]): BigInt64Array =>
  BigInt64Array.from(seconds, (time) => START_NS + BigInt(Math.round(time * 1e9)));
const timesAt = (rate: number): number[] => Array.from({ length: SECONDS * rate }, (_, i) => i / rate);

/** From the screen's pixels to the scene's. */
function view(time: number): DOMMatrix {
  return new DOMMatrix()
    .translate(WIDTH / 2 + 18 * Math.sin(0.9 * time), HEIGHT / 2 - 20 + 10 * Math.sin(1.3 * time))
    .rotate(2.5 * Math.sin(0.7 * time))
    .scale(0.27)
    .translate(-SCREEN_WIDTH / 2, -SCREEN_HEIGHT / 2);
}

function gazeAt(time: number): DOMPoint {
  const count = Math.floor(time / DWELL_S);
  const [from, to] = [count, count + 1].map((i) => TARGETS[i % TARGETS.length]);
  const moved = Math.max(0, time - (count + 1) * DWELL_S + SACCADE_S) / SACCADE_S;
  const [x, y] = [0, 1].map(
    (axis) => from[axis] + moved * (to[axis] - from[axis]) + 9 * Math.sin((5 + 2 * axis) * time),
  );
  return view(time).transformPoint({ x, y });
}

function pupilAt(time: number): number {
  const since = Math.max(0, time - FLASH_S - 0.25);
  return 4.6 - 2.6 * (1 - Math.exp(-((since / 0.45) ** 2))) * Math.exp(-since / 1.3) + 0.01 * Math.sin(9 * time);
}

function drawScene(context: CanvasRenderingContext2D, patterns: readonly MarkerPattern[], time: number): void {
  const rectangle = (colour: string, x: number, y: number, width: number, height: number): void => {
    context.fillStyle = colour;
    context.fillRect(x, y, width, height);
  };
  context.setTransform(view(time));
  rectangle('#8d949c', -2000, -2000, 6000, 6000);
  rectangle('#a58a6b', -2000, 1330, 6000, 2000);
  rectangle('#22262b', 860, 1080, 200, 330);
  rectangle('#22262b', -40, -40, SCREEN_WIDTH + 80, SCREEN_HEIGHT + 80);
  rectangle(time >= FLASH_S && time < FLASH_S + 0.3 ? '#fff' : '#e4e7eb', 0, 0, SCREEN_WIDTH, SCREEN_HEIGHT);
  TARGETS.forEach(([x, y], i) => rectangle(COLOURS[i], x - 70, y - 70, 140, 140));
  patterns.forEach(({ cells, side, margin }, i) => {
    const cell = MARKER_SIZE / side;
    const [left, top] = MARKERS[i].map((centre) => centre - MARKER_SIZE / 2 - margin * cell);
    // As one path, so that no seams show between cells.
    context.beginPath();
    cells.forEach((whites, row) =>
      whites.forEach((white, column) => white || context.rect(left + column * cell, top + row * cell, cell, cell)),
    );
    context.fillStyle = '#111';
    context.fill();
  });
}

async function sceneVideo(names: readonly string[]): Promise<Blob> {
  const patterns = await Promise.all(names.map((name) => markerPattern(name)));
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  const writer = VideoWriter.toBlob();
  for (const time of timesAt(FRAME_RATE)) {
    drawScene(context, patterns, time);
    await writer.add(context.getImageData(0, 0, WIDTH, HEIGHT), time);
  }
  return (await writer.finish()).blob;
}

export async function sampleRecording(): Promise<File[]> {
  const [times, names] = [timesAt(GAZE_RATE), MARKERS.map((_, id) => `36h11_${id}`)];
  const starts = Array.from({ length: SECONDS / DWELL_S }, (_, i) => i * DWELL_S);
  const [gaze, middles] = [times.map(gazeAt), starts.map((start) => gazeAt(start + DWELL_S / 2))];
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
        [FOCAL_PX, 0, WIDTH / 2],
        [0, FOCAL_PX, HEIGHT / 2],
        [0, 0, 1],
      ],
      distortion_coefficients: [[0, 0, 0, 0, 0, 0, 0, 0]],
      resolution: [WIDTH, HEIGHT],
    }),
    'scene.mp4': await sceneVideo(names),
    'world_timestamps.csv': csv({ 'timestamp [ns]': stamps(timesAt(FRAME_RATE)) }),
    'gaze.csv': csv({
      'timestamp [ns]': stamps(times),
      'gaze x [px]': gaze.map(({ x }) => x),
      'gaze y [px]': gaze.map(({ y }) => y),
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
      'fixation x [px]': middles.map(({ x }) => x),
      'fixation y [px]': middles.map(({ y }) => y),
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
  return Object.entries(files).map(([name, content]) => new File([content], `generated-recording/${name}`));
}
