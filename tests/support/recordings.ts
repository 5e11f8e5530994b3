// Small made-up recordings, written byte by byte as the devices write them.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { scratchFolder } from './scratch.js';
import { at, range, T0 } from './tables.js';

export const VIDEO = readFileSync(new URL('../fixtures/video/mpeg4.mp4', import.meta.url));

const bytesOf = (array) => Buffer.from(array.buffer);
export const floats = (...values) => bytesOf(Float32Array.from(values.flat()));
export const times = (...ms) => bytesOf(at(...ms));
export const interval = (type, start, end, ...rest) =>
  Buffer.concat([bytesOf(Int32Array.of(type)), times(start, end), floats(rest)]);

/** A lens without distortion, so that angles have a closed form. */
function calibration() {
  const bytes = Buffer.alloc(803);
  bytesOf(Float64Array.of(800, 0, 800, 0, 800, 600, 0, 0, 1)).copy(bytes, 7);
  bytes.writeUInt32LE(crc32(bytes.subarray(0, 799)), 799);
  return bytes;
}

export const infoJson = (extra = {}) =>
  JSON.stringify({
    recording_id: 'rec-1',
    data_format_version: '2.5',
    app_version: '2.9.31-prod',
    gaze_offset: [10, -20],
    ...extra,
  }).replace('{', `{"start_time": ${T0}, `);

/** The gaze's times in ms: two parts, 20 s apart. */
export const GAZE_MS = [range(6, 5), range(4, 5).map((ms) => 20_000 + ms)];

export function nativeFiles() {
  const files = {
    'info.json': infoJson(),
    'wearer.json': '{"name": "Zoe"}',
    'calibration.bin': calibration(),
    'event.txt': 'late\n=1+1\nsay "é", twice\n',
    'event.time': times(30, 0, 10),
    'blinks ps1.raw': interval(3, 10, 20),
    'blinks ps1.time': times(10),
    'fixations ps1.raw': Buffer.concat([
      interval(1, 0, 10, 1, 2, 3, 4, 1600, 600, 5, 6, 7, 8),
      interval(0, 10, 25, 1, 2, 3, 4, 0, 0, 50, 6, 70, 80),
    ]),
    'fixations ps1.time': times(0, 10),
    'imu ps1.raw': Buffer.concat(
      [1, 10, 19].flatMap((ms) => [times(ms), floats(ms, 2, 3, 0, 0, 1, Math.SQRT1_2, 0, 0, Math.SQRT1_2)]),
    ),
    'imu ps1.time': times(1, 10, 19),
    'Neon Scene Camera v1 ps1.time': times(5, 20),
  };
  GAZE_MS.forEach((ms, i) => {
    files[`gaze ps${i + 1}.raw`] = floats(ms.flatMap((t) => [800 + (t % 100), 600]));
    files[`gaze ps${i + 1}.time`] = files[`eye_state ps${i + 1}.time`] = times(...ms);
    files[`worn ps${i + 1}.raw`] = Buffer.from(ms.map((t) => (t === 0 ? 0 : 255)));
    files[`eye_state ps${i + 1}.raw`] = floats(ms.flatMap(() => range(14).map((field) => field + 3)));
  });
  return files;
}

export const cloudFiles = (id = 'rec-1') => ({
  'info.json': infoJson({ recording_id: id, wearer_id: 'w' }),
  'gaze.csv': `section id,recording id,timestamp [ns],gaze x [px],gaze y [px],worn\ns,${id},${T0},1.5,2,1.0\ns,${id},${T0 + 5_000_000n},3,4,255\n`,
  'events.csv': `recording id,timestamp [ns],name,type\n${id},${T0},007,recording\n`,
  'world_timestamps.csv': `timestamp [ns]\n${T0}\n${T0 + 5_000_000n}\n`,
});

export const below = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));

/** Writes files into a scratch folder. One whose content is `undefined` is left out. */
export function writeFolder(files) {
  const folder = scratchFolder();
  for (const [path, content] of Object.entries(files).filter(([, one]) => one !== undefined)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const readFolder = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((path) => statSync(join(folder, path)).isFile())
      .sort()
      .map((path) => [path, readFileSync(join(folder, path))]),
  );

export const TABLES = ['gaze', 'imu', 'eyeStates', 'blinks', 'fixations', 'saccades', 'events', 'sceneFrames'];

/** Every table of a recording, as columns. */
export async function allColumns(recording) {
  const names = TABLES.filter((name) => recording.has(name));
  return Object.fromEntries(
    await Promise.all(names.map(async (name) => [name, [...(await recording[name]()).toData().columns]])),
  );
}
