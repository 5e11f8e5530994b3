import { crc32 } from 'node:zlib';
import { encode } from '@msgpack/msgpack';
import { zipSync } from 'fflate';
import { test } from 'vitest';
import { readJson } from '../../ts/io/json.js';
import { decodeNpy, encodeNpy } from '../../ts/io/numpy/npy.js';
import { encodeNpz, readNpz } from '../../ts/io/numpy/npz.js';
import { bytesSource } from '../../ts/io/source.js';
import { aoiMeasures, readAois } from '../../ts/subpaths/eye.js';
import { open, openEvents, openStream, openTable } from '../../ts/subpaths/neon.js';
import { readLayout } from '../../ts/tracking/surface/layout/layout.js';
import { fuzz, RUNS } from '../support/fuzz.js';
import { allColumns, cloudFiles, floats, nativeFiles, times } from '../support/recordings.js';
import { T0 } from '../support/tables.js';

const NATIVE = nativeFiles();
const only = (...names) => Object.fromEntries(['info.json', ...names].map((name) => [name, NATIVE[name]]));
/** Loads every table of a recording that has the bytes as one of its files. */
const asFile = (name, others) => async (bytes) =>
  allColumns(
    await open(Object.entries({ ...others, [name]: bytes }).map(([file, content]) => new File([content], file))),
  );

const gazeCsv = (rows) =>
  `timestamp [ns],gaze x [px],note\n${Array.from({ length: rows }, (_, i) => `${T0 + BigInt(5_000_123 * i)},${i}.25,${i % 7}\n`).join('')}`;

test('CSV', () =>
  fuzz(
    [
      gazeCsv(4),
      Buffer.from(`\ufeff${gazeCsv(3)}`, 'utf16le'),
      `Title\r\n\r\ntimestamp [ns];name;v\r\n${T0 + 1n};"a ""b""\nc";1,5\r\n${T0 + 7n};d;2,25\r\n`,
    ],
    async (bytes) => [await openTable(bytes), await openStream(bytes), await openEvents(bytes)],
  ));

test('CSV that is long enough for the kernel', () => fuzz([gazeCsv(2400)], openStream, { runs: Math.ceil(RUNS / 10) }));

test('JSON', () =>
  fuzz(['// a\n{"a": [1, -2.5e3, NaN, 1726564011084656664, "\\u00e9\\n"], /* b */ "b": {"c": null,},}'], (bytes) =>
    readJson(bytesSource(bytes, 'x')),
  ));

test('info.json', () =>
  fuzz([NATIVE['info.json']], asFile('info.json', only('fixations ps1.raw', 'fixations ps1.time'))));

test('dtype', () =>
  fuzz(
    [
      '[("x", "<f4"), ("y", "float32")]',
      "[('x', '>i4'), # x\n ['y', 'u4'],]",
      '[("x", "f4"), ("y", "f4"), ("t", "i8"), ("b", "bool")]',
    ],
    asFile('gaze.dtype', only('gaze ps1.raw', 'gaze ps1.time')),
  ));

// These files have no form to break, so every mutation may well be read.
test.each(['fixations ps1.raw', 'imu ps1.time', 'event.txt'])('%s', (name) =>
  fuzz([NATIVE[name]], asFile(name, only(name, name.replace(/\w+$/, name.endsWith('time') ? 'raw' : 'time'))), {
    someRefused: false,
  }),
);

const ARRAYS = {
  a: { shape: [3, 4], data: Float64Array.from({ length: 12 }, (_, i) => i / 16) },
  b: { shape: [2], data: BigInt64Array.of(1n, 2n) },
  c: { shape: [2], data: ['é', 'abc'] },
};

test('npy', () => {
  const samples = Object.values(ARRAYS).map(encodeNpy);
  const columnMajor = Buffer.from(Buffer.from(samples[0]).toString('latin1').replace('False', 'True '), 'latin1');
  return fuzz([...samples, columnMajor], (bytes) => decodeNpy(bytes, 'x'));
});

test("npy as Pupil Core's gaze", () => fuzz([encodeNpy(ARRAYS.a)], asFile('gaze_positions.npy', {})));

test('npz', async () =>
  fuzz([await encodeNpz(ARRAYS), zipSync({ 'a.npy': encodeNpy(ARRAYS.a) }, { mtime: '2020-01-01' })], (bytes) =>
    readNpz(bytesSource(bytes, 'x'), ['a', 'b', 'c']),
  ));

test('protobuf IMU', () => {
  const vector = (field, ...parts) =>
    Buffer.concat([
      Buffer.of(8 * field + 2, 5 * parts.length),
      ...parts.flatMap((part, i) => [Buffer.of(8 * i + 13), floats(part)]),
    ]);
  const message = Buffer.concat([Buffer.of(8, 0x96, 1), vector(2, 1, 2, 3), vector(3, 4, 5, 6), vector(4, 1, 0, 0, 0)]);
  const record = Buffer.concat([Buffer.of(message.length, 0), message]);
  return fuzz(
    [Buffer.concat([record, record])],
    asFile('extimu ps1.raw', { ...only(), 'extimu ps1.time': times(0, 9) }),
  );
});

test('calibration.bin', () =>
  fuzz([NATIVE['calibration.bin'].subarray(0, 143)], async (head) => {
    // With a checksum that holds, the changes reach the camera.
    const bytes = Buffer.concat([head], 803);
    bytes.writeUInt32LE(crc32(bytes.subarray(0, 799)), 799);
    const files = { ...only('gaze ps1.raw', 'gaze ps1.time'), 'calibration.bin': head.length > 200 ? head : bytes };
    const recording = await open(Object.entries(files).map(([name, content]) => new File([content], name)));
    return [await recording.gaze(), await recording.camera()];
  }));

const datum = (timestamp) => ({
  timestamp,
  id: 0,
  confidence: 0.9,
  norm_pos: [0.1, 0.2],
  diameter_3d: 3.5,
  ellipse: { center: [1, 2] },
  label: 'go',
});
const PLDATA = Buffer.concat([100.5, 100.25].map((time) => encode(['topic', encode(datum(time))])));

test.each(['gaze.pldata', 'pupil.pldata', 'annotation.pldata'])('%s', (name) =>
  fuzz([PLDATA], asFile(name, { 'info.player.json': '{}' })),
);

test('world.intrinsics', () => {
  const camera = {
    camera_matrix: [
      [640.5, 0, 640],
      [0, 640.5, 360],
      [0, 0, 1],
    ],
    dist_coefs: [[0.1], [0], [0], [0]],
    resolution: [1280, 720],
    cam_type: 'fisheye',
  };
  return fuzz([encode({ version: 1, '(1280, 720)': camera })], async (bytes) => {
    const recording = await open([new File([PLDATA], 'gaze.pldata'), new File([bytes], 'world.intrinsics')]);
    return [await recording.gaze(), await recording.camera()];
  });
});

test('zip', () => {
  const files = Object.fromEntries(
    Object.entries(cloudFiles()).map(([name, text]) => [`a/${name}`, Buffer.from(text)]),
  );
  return fuzz(
    [0, 6].map((level) => zipSync(files, { level, mtime: '2020-01-01' })),
    async (bytes) => allColumns(await open(bytes)),
  );
});

test('areas of interest', () =>
  fuzz(
    [
      'name,x,y,width,height,radius,points\na,0.5,2,10,20\nb,5,6,,,3\nc,,,,,,"[[0,0],[4,0],[2,3]]"\n',
      '{"aois": [{"name": "a", "shape": "ellipse", "left": 1, "right": 2, "top": 3, "bottom": 4}, {"name": 2, "points": [[0,0],[4,0],[2,3]]}]}',
    ],
    async (bytes) => aoiMeasures([{ startS: 0, endS: 1, x: 2, y: 2 }], await readAois(bytes)),
  ));

test('marker layouts', () =>
  fuzz(
    [
      'marker name,size,center x,center y,rotation\n36h11_0,200,150,150,0\n36h11_1,200,1770,150,90\n',
      '{"markers": [{"id": 3, "family": "36h11", "corners": [[0,0],[9,0],[9,9],[0,9]]}]}',
      '{"marker name": ["36h11_0"], "size": {"0": 10}, "x": [1], "y": [2]}',
      '0,0\n1920,0\n1920,1080\n0,1080\n',
    ],
    (bytes) => readLayout(bytes),
  ));
