// Calls every public function, constructor and method with its arguments missing, from none up to all but the last.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as library from '../ts/index.js';
import { refill } from './support/refill.js';
import { scratchFolder } from './support/scratch.js';
import { openForTest, videoPath } from './support/video-fixtures.js';

const { calibration, crt, neon, PhysiolensError, surface, video } = library;

const SAVED = 'tests/fixtures/saved';
const VIDEO = videoPath('mpeg4.mp4');

async function openRecording() {
  const recording = await neon.open(`${SAVED}/cloud-export`);
  onTestFinished(() => recording.close());
  return recording;
}

const gaze = async () => (await openRecording()).gaze();
const frame = async () => (await openForTest(VIDEO)).frame(0);
const epochs = async () => {
  const stream = await gaze();
  return neon.Epochs.fromTimes(stream, { ns: stream.timestamps[4] }, { before: { ms: 10 }, after: { ms: 10 } });
};

/** An instance of each class. `Camera` needs a browser, and its methods take no arguments. */
const INSTANCES = {
  CameraModel: async () => (await openRecording()).camera(),
  Clip: () => openForTest(VIDEO),
  CoordinateSystem: () =>
    calibration.CoordinateSystem.fromJSON(JSON.parse(readFileSync(`${SAVED}/calibration/coordinate-system.json`))),
  Dataset: () => neon.openDataset(`${SAVED}/cloud-export`),
  Derivatives: () => new surface.Derivatives(scratchFolder()),
  EpochArray: async () => (await epochs()).toArray(),
  Epochs: epochs,
  Events: async () => (await openRecording()).fixations(),
  FileSet: async () => library.cloudExport(await openRecording()),
  Frame: frame,
  MeasuredTrace: async () => (await crt.tracesFromVideo(VIDEO, { roi: 'all', workers: 0 }))[0],
  Recording: openRecording,
  RecordingVideo: async () => (await openRecording()).sceneVideo(),
  Stream: gaze,
  Table: () => new neon.Table({ a: [1, 2] }),
  Undistorter: async () => surface.Undistorter.create(await INSTANCES.CameraModel(), { width: 1600, height: 1200 }),
  VideoView: async () => (await openForTest(VIDEO)).slice({ time: ':2' }),
  VideoWriter: () => video.VideoWriter.toBlob(),
};

/** A sound value for a parameter, by its name. */
const VALUES = {
  camera: INSTANCES.CameraModel,
  clip: INSTANCES.Clip,
  column: () => 'gaze x [px]',
  detections: () => neon.openStream(`${SAVED}/surface/markers.csv`),
  events: INSTANCES.Events,
  fixations: INSTANCES.Events,
  frame,
  frames: INSTANCES.Clip,
  gaze,
  index: () => 0,
  markers: () => neon.openStream(`${SAVED}/surface/markers.csv`),
  name: () => 'core',
  overlays: () => [],
  path: () => join(scratchFolder(), 'a'),
  pixels: frame,
  recording: openRecording,
  result: () => crt.fit(refill().times, refill().values),
  source: () => VIDEO,
  svg: () => '<svg/>',
  times: () => refill().times,
  timesS: () => refill().times,
  timestampsNs: () => [1n],
  video: INSTANCES.RecordingVideo,
  width: () => 8,
  x: () => refill().times,
};

const SOURCES = readdirSync('ts', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => readFileSync(join('ts', name), 'utf8'));

/** Whether the published types leave a member out. */
function isHidden(owner, member) {
  const source = SOURCES.find((text) => new RegExp(`class ${owner.name}\\b`).test(text)) ?? '';
  return new RegExp(`(@internal[^/]*/|private|protected)\\s+(static |async |override |\\*)*${member}[(<]`).test(source);
}

const isClass = (value) => /^class\b/.test(String(value));

function methodsOf(holder, owner) {
  return Object.entries(Object.getOwnPropertyDescriptors(holder))
    .filter(([name, { value }]) => typeof value === 'function' && name !== 'constructor' && !isHidden(owner, name))
    .map(([name, { value }]) => [name, value]);
}

/** Everything that can be called: its name, the function, and a function that calls it. */
function* callablesOf(value, label) {
  if (typeof value === 'object' && value?.[Symbol.toStringTag] === 'Module') {
    for (const [name, member] of Object.entries(value)) yield* callablesOf(member, label ? `${label}.${name}` : name);
  } else if (isClass(value)) {
    if (!isHidden(value, 'constructor')) yield [`new ${label}`, () => {}, () => new value()];
    for (const [name, method] of methodsOf(value, value)) {
      yield [`${label}.${name}`, method, (args) => value[name](...args)];
    }
    for (const [name, method] of value.name === 'Camera' ? [] : methodsOf(value.prototype, value)) {
      yield [`${label}#${name}`, method, (args, instance) => instance[name](...args), value.name];
    }
  } else if (typeof value === 'function') {
    yield [label, value, (args) => value(...args)];
  }
}

/** The names of the leading parameters that have a value above, without the last parameter. */
function knownParameters(callable) {
  const names = /\(([^)]*)/
    .exec(String(callable))[1]
    .split(/,\s*/)
    .slice(0, Math.max(0, callable.length - 1));
  const unknown = names.findIndex((name) => !Object.hasOwn(VALUES, name));
  return unknown < 0 ? names : names.slice(0, unknown);
}

/** What a call throws, also where it does so only when its result is awaited or iterated. */
async function errorOf(call) {
  try {
    const result = await call();
    if (typeof result?.next === 'function') await result.next().then?.(() => result.return());
    return undefined;
  } catch (error) {
    return error;
  }
}

const CALLABLES = [...callablesOf(library, '')];

test('finds functions, constructors and methods, and leaves out internal ones', () => {
  const labels = CALLABLES.map(([label]) => label);
  expect(labels).toEqual(expect.arrayContaining(['crt.fit', 'new neon.Table', 'video.Frame.from', 'video.Clip#frame']));
  expect(labels).not.toContain('video.Clip#visit');
});

const AWAITING = ['crt.format', 'neon.openStream', 'surface.Derivatives#remember'];

test.each(CALLABLES.filter(([label]) => !AWAITING.includes(label)))(
  '%s works or gives a PhysiolensError',
  async (_, callable, call, className) => {
    if (className) expect(Object.keys(INSTANCES)).toContain(className);
    const names = knownParameters(callable);
    for (let count = 0; count <= names.length; count++) {
      const instance = className && (await INSTANCES[className]());
      const args = await Promise.all(names.slice(0, count).map((name) => VALUES[name]()));
      const error = await errorOf(() => call(args, instance));
      const sound = error === undefined || (error instanceof PhysiolensError && error.code !== 'INTERNAL');
      expect(sound, `given (${names.slice(0, count)}): ${error}`).toBe(true);
    }
  },
);
