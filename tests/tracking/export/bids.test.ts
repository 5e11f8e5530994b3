import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { bidsExport, neon } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { dataPath, describeWithData } from '../../support/real-data.js';
import { floats, infoJson, nativeFiles, readFolder, writeFolder } from '../../support/recordings.js';
import { at, codes, range, T0 } from '../../support/tables.js';

const native = (changes = {}) => neon.open(writeFolder({ ...nativeFiles(), ...changes }));

async function exported(recording, options?) {
  const folder = writeFolder({});
  await (await bidsExport(await recording, options)).save(folder);
  return readFolder(folder);
}

const rowsOf = (bytes) =>
  String(bytes[0] === 0x1f ? gunzipSync(bytes) : bytes)
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line.split('\t'));
const find = (files, ending) => files[Object.keys(files).find((path) => path.endsWith(ending))];
const allNumbers = (rows, width) =>
  rows.every((row) => row.length === width && row.every((cell) => /^(n\/a|-?\d+(\.\d+)?(e[-+]\d+)?)$/.test(cell)));

/** The rules of BIDS 1.11 for eye tracking and motion. */
function expectValid(files) {
  expect(JSON.parse(files['dataset_description.json'])).toMatchObject({
    Name: expect.any(String),
    BIDSVersion: '1.11.0',
  });
  const label = '[A-Za-z0-9]+';
  const [start, rest] = [`^(sub-${label})(?:/(ses-${label}))?/`, `(_acq-${label})?(_run-\\d+)?`];
  const allowed = [
    `${start}beh/\\1(_\\2)?_task-${label}${rest}_recording-eye[123]_physio(events)?\\.(tsv\\.gz|json)$`,
    `${start}motion/\\1(_\\2)?_task-${label}_tracksys-${label}${rest}_(motion|channels)\\.(tsv|json)$`,
    `${start}\\1(_\\2)?_scans\\.tsv$`,
    '^(README|dataset_description\\.json)$',
  ];
  for (const [path, bytes] of Object.entries(files)) {
    expect(
      allowed.some((pattern) => new RegExp(pattern).test(path)),
      path,
    ).toBe(true);
    if (!/(physio|physioevents|motion)\.tsv/.test(path)) continue;
    const [rows, about] = [rowsOf(bytes), JSON.parse(files[path.replace(/\.tsv(\.gz)?$/, '.json')])];
    if (path.includes('_physio.')) {
      expect(about.Columns.slice(0, 3)).toEqual(['timestamp', 'x_coordinate', 'y_coordinate']);
      expect(about).toMatchObject({
        PhysioType: 'eyetrack',
        StartTime: expect.any(Number),
        SampleCoordinateSystem: 'eye-in-head',
      });
      expect(['left', 'right', 'cyclopean']).toContain(about.RecordedEye);
      expect([about.x_coordinate.Units, about.y_coordinate.Units]).toEqual(['pixel', 'pixel']);
      if (about.Columns.includes('pupil_size')) expect(about.pupil_size.Description).toContain('diameter');
      expect(allNumbers(rows, about.Columns.length)).toBe(true);
      expect(about.timestamp.Description).toMatch(/missing.*n\/a/);
      expect((rows.length - 1) / about.SamplingFrequency).toBeCloseTo(
        Number(BigInt(rows.at(-1)[0]) - BigInt(rows[0][0])) / 1e9,
        9,
      );
    } else if (path.includes('_physioevents.')) {
      expect(about).toMatchObject({
        Columns: ['onset', 'duration', 'trial_type', 'message'],
        OnsetSource: 'timestamp',
      });
      expect(
        rows.every((row) => row.length === 4 && row.every(Boolean)) &&
          allNumbers(
            rows.map((row) => row.slice(0, 2)),
            2,
          ),
      ).toBe(true);
    } else {
      const [header, ...channels] = rowsOf(files[path.replace('_motion.', '_channels.')]);
      expect(about).toMatchObject({
        TaskName: expect.any(String),
        SamplingFrequency: expect.any(Number),
        MotionChannelCount: channels.length,
      });
      expect(header.slice(0, 5)).toEqual(['name', 'component', 'type', 'tracked_point', 'units']);
      expect(allNumbers(rows, channels.length)).toBe(true);
      const { Levels } = JSON.parse(files[path.replace('_motion.tsv', '_channels.json')]).reference_frame;
      for (const channel of channels.filter(([, , type]) => type !== 'LATENCY')) {
        expect(Levels[channel[header.indexOf('reference_frame')]].SpatialAxes).toMatch(/^[APLRSI]{3}$/);
      }
      for (const [, component, type, , units] of channels) {
        expect(`${type} ${component} ${units}`).toMatch(
          /^(ACCEL [xyz] m\/s\^2|GYRO [xyz] deg\/s|ORNT ([xyz] deg|quat_[wxyz] n\/a)|LATENCY n\/a s)$/,
        );
      }
      expect(rowsOf(find(files, '_scans.tsv')).map(([name]) => name)).toContain(path.slice(path.indexOf('motion/')));
    }
  }
}

test("names follow the labels, and never the wearer's name", async () => {
  const files = await exported(native(), { subject: '7', session: 'a', task: 'read', acquisition: 'x', run: 2 });
  expectValid(files);
  expect(Object.keys(files)).toContain('sub-7/ses-a/motion/sub-7_ses-a_task-read_tracksys-imu_acq-x_run-2_motion.tsv');
  expect(Object.entries(await exported(native())).join()).not.toContain('Zoe');
});

test('samples stay as they are, and a gap is filled with n/a', async () => {
  const files = await exported(native());
  const rows = rowsOf(find(files, 'physio.tsv.gz'));
  expect(rows.map(([timestamp]) => BigInt(timestamp))).toEqual([...at(...range(4004, 5))]);
  expect([rows[5].slice(1, 6), rows[6].slice(1, 3), rows[4000][1]]).toEqual([
    ['825', '600', '6.5', '3', '10'],
    ['n/a', 'n/a'],
    '800',
  ]);
  expect(rowsOf(find(files, 'physioevents.tsv.gz')).slice(0, 2)).toEqual([
    [`${T0}`, '0.01', 'fixation', 'n/a'],
    [`${T0}`, '0', 'message', '=1+1'],
  ]);
  expect(rowsOf(find(files, 'motion.tsv')).map((row) => [row[0], row.at(-1)])).toEqual([
    ['1', '0'],
    ['10', '0.009'],
    ['19', '0.018'],
  ]);
  expect(rowsOf(find(files, 'scans.tsv'))[1][1]).toBe('2024-09-17T09:06:51.085656Z');
});

test.each([
  ['Neon', {}, 'y', 'RAS'],
  ['Pupil Invisible', { data_format_version: '1.4' }, 'z', 'RIA'],
])("%s's roll is about its forward axis, and acceleration is in m/s²", async (device, info, axis, axes) => {
  const imu = ['timestamp [ns],acceleration z [g],roll [deg]', ...[...at(0, 5, 10)].map((time) => `${time},2,30`)];
  const recording = await neon.open(writeFolder({ 'info.json': infoJson(info), 'imu.csv': imu.join('\n') }));
  const files = await exported(recording, { trackingSystem: 'head' });
  expectValid(files);
  expect([recording.device, rowsOf(find(files, 'tracksys-head_motion.tsv'))[0]]).toEqual([
    device,
    ['19.6133', '30', '0'],
  ]);
  expect(rowsOf(find(files, 'channels.tsv'))[2].slice(0, 2)).toEqual(['roll', axis]);
  expect(JSON.parse(find(files, 'channels.json')).reference_frame.Levels.sensor.SpatialAxes).toBe(axes);
});

test.each([
  [
    { 'gaze_left ps1.raw': floats(range(12, 10)), 'gaze_right ps1.raw': floats(range(12, 10)) },
    ['cyclopean', 'left', 'right'],
  ],
  [{ 'info.json': infoJson({ gaze_mode: 'monocular_right' }) }, ['right']],
])('each eye has a pair of files (%#)', async (changes, eyes) => {
  const files = await exported(native(changes), { only: 'eye' });
  expectValid(files);
  expect(
    Object.keys(files)
      .filter((path) => /_physio.json|motion/.test(path))
      .map((path) => JSON.parse(files[path]).RecordedEye),
  ).toEqual(eyes);
});

test('a tab in a name does not break the table', async () => {
  const recording = await native({ 'event.txt': 'a\tb\nc\nd\n' });
  expect(codes(await bidsExport(recording))).toEqual(['TEXT_CHANGED']);
  expectValid(await exported(recording));
});

test('metadata is added, and a second export adds to the dataset', async () => {
  const [recording, folder] = [await native(), writeFolder({ 'README.md': 'Ours' })];
  await (
    await bidsExport(recording, {
      run: 1,
      metadata: { dataset: { Name: 'Study' }, motion: { TaskName: 'Walking' }, eye: { Instructions: 'Look' } },
    })
  ).save(folder);
  const scans = join(folder, 'sub-01/sub-01_scans.tsv');
  writeFileSync(scans, 'filename\tnote\r\nanat/x.nii\t007\r\n');
  await (await bidsExport(recording, { run: 2 })).save(folder);
  const files = readFolder(folder);
  expect(
    ['dataset_description.json', '1_motion.json', '1_recording-eye1_physio.json'].map((ending) =>
      JSON.parse(find(files, ending)),
    ),
  ).toMatchObject([{ Name: 'Study' }, { TaskName: 'Walking' }, { Instructions: 'Look' }]);
  expect(rowsOf(find(files, 'scans.tsv')).map((row) => row.slice(1))).toEqual([
    ['note', 'acq_time'],
    ['007', 'n/a'],
    ['n/a', expect.stringMatching(/Z$/)],
  ]);
  expect(files.README).toBeUndefined();
});

describe('refusals', () => {
  test.each([
    [{ subject: '../x' }, /subject must be a BIDS label/],
    [{ metadata: { eye: { Columns: [] } } }, /cannot set "Columns"/],
    [{ metadata: { Name: 'x' } }, /metadata has no option "Name"/],
  ])('%j', async (options, message) => expectError(bidsExport(await native(), options), 'INVALID_INPUT', message));

  test('a modality that is not there', async () => {
    await expectError(
      bidsExport(await native({ 'imu ps1.raw': undefined, 'imu ps1.time': undefined }), { only: 'motion' }),
      'NOT_FOUND',
      /no imu/,
    );
  });
});

describeWithData('real recordings', () => {
  test.each([
    'neon/cloud-2.3',
    'neon/cloud-invisible-1.4',
    'neon/native-2.1',
    'neon/native-2.5-multipart',
    'pupil-core/capture-1.22',
  ])('%s', async (name) => {
    const recording = await neon.open(dataPath(name));
    const files = await exported(recording);
    expectValid(files);
    const written = rowsOf(find(files, 'eye1_physio.tsv.gz')).filter((row) => row[1] !== 'n/a');
    expect(written.map((row) => Number(row[1]))).toEqual([...(await recording.gaze()).numbers('gaze x [px]')]);
  });
});
