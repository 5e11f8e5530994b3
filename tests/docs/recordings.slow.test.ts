import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from '@msgpack/msgpack';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { eyeRecording } from '../support/eye-recording.js';
import { evenTimes, reflexModel, stamps, streamOf } from '../support/eye-signals.js';
import { install, runCommands, runScripts } from '../support/manual.js';
import { below, cloudFiles, nativeFiles, VIDEO, writeFolder } from '../support/recordings.js';
import { EXPECTED } from '../support/video-fixtures.js';

/** The eye recording, with an IMU, more events, and a video whose frame 3 is taken with the first gaze sample. */
function recording() {
  const [flash, go, stop, picture] = stamps([2, 3, 4, 5]);
  const imu = evenTimes(0, 10, 100);
  const frames = EXPECTED['mpeg4.mp4'].times.map((time) => time - 0.1);
  return below('recordings/2025-05-07', {
    ...eyeRecording(),
    'imu.csv': streamOf(imu, { 'gyro x [deg/s]': imu }).toCsv(),
    'events.csv': `timestamp [ns],name\n${flash},Flash onset\n${go},go\n${stop},stop\n${picture},Picture_1_start\n`,
    'world_timestamps.csv': streamOf(frames, {}).toCsv(),
    'scene.mp4': VIDEO,
  });
}

const folderWith = (files = {}) => install(writeFolder({ ...recording(), ...files }));

// The model's pupil is smallest 0.95 s after the flash, which is sample 290 of an epoch from −0.5 s at 200 Hz.
const [PEAK, CONSTRICTION] = [290, expect.closeTo(-reflexModel().truth.amplitude, 9)];

test('the examples of the recordings run as written', () => {
  const project = { ...below('a', cloudFiles('a')), 'sections.csv': 'section id,recording id\ns,a\n' };
  const datum = (confidence, timestamp) => encode(['gaze', encode({ timestamp, confidence, norm_pos: [0, 0] })]);
  const folder = folderWith({
    ...nativeFiles(),
    'recordings/pupil-core/000/gaze.pldata': Buffer.concat([0.9, 0.2, 0.6].map(datum)),
    'Timeseries Data + Scene Video.zip': zipSync(
      Object.fromEntries(Object.entries(project).map(([path, text]) => [path, Buffer.from(text as string)])),
    ),
    'gaze.csv': cloudFiles()['gaze.csv'],
    'any.csv': 'trial,answer\n1,yes\n',
  });
  const report = `{
    peak: epochs.toArray().trace(0)[${PEAK}],
    sure: [...sure.numbers('confidence')],
    frame: frame.index,
    sections: dataset.sections.texts('section id'),
    lengths: [fromCsv.length, onePart.length],
    amplitudes: [...saccades.numbers('amplitude [px]')],
    rows: table.toRows(),
  }`;
  expect(runScripts('docs/recordings.md', folder, { report })).toEqual({
    peak: CONSTRICTION,
    sure: [0.9, 0.6],
    frame: 3,
    sections: ['s'],
    lengths: [2, 6],
    amplitudes: [50],
    rows: [{ trial: 1, answer: 'yes' }],
  });
  expect(readFileSync(join(folder, 'pupils.npy'), 'latin1')).toContain("'shape': (1, 1, 700)");
  expect(readFileSync(join(folder, 'pupils.png'), 'latin1').slice(1, 4)).toBe('PNG');
});

test('the examples of streams and events run as written', () => {
  const report = `[
    own.durationS,
    part.length,
    Number(slower.timestamps[1] - slower.timestamps[0]),
    filled.numbers('interpolated').reduce((sum, flag) => sum + flag),
    starts.texts('name'),
  ]`;
  // A blink of 100 ms with buffers of 50 and 100 ms covers 50 samples at 200 Hz.
  expect(runScripts('docs/streams.md', folderWith(), { report })).toEqual([
    0.01,
    1201,
    16_666_666,
    50,
    ['Picture_1_start'],
  ]);
});

test('the examples of epochs run as written', () => {
  const folder = folderWith();
  const report = `[array.shape, array.trace(0)[${PEAK}], [...trials].map(({ description, data }) => [description, data.length])]`;
  expect(runScripts('docs/epochs.md', folder, { report })).toEqual([
    [1, 1, 700],
    CONSTRICTION,
    [
      ['easy', 201],
      ['hard', 341],
    ],
  ]);
  expect(readFileSync(join(folder, 'flashes.svg'), 'utf8')).toContain('± 1 standard error');
});

test('the examples of exporting run as written', () => {
  const physio = 'study/sub-07/beh/sub-07_task-reading_recording-eye1_physio.tsv.gz';
  const [scripts, commands] = [folderWith(), folderWith()];
  expect(runScripts('docs/exporting.md', scripts, { report: 'await zip.slice(0, 2).text()' })).toBe('PK');
  runCommands('docs/exporting.md', commands);
  expect(readFileSync(join(commands, physio)).equals(readFileSync(join(scripts, physio)))).toBe(true);
  expect(readFileSync(join(commands, 'converted/scene.mp4')).equals(VIDEO)).toBe(true);
  expect(existsSync(join(scripts, 'study/sub-07/motion/sub-07_task-reading_tracksys-imu_motion.tsv'))).toBe(true);
});

test("the port of PyNeon's tutorial runs as written", () => {
  const report = `grandAverage.toRows()[${PEAK}]`;
  expect(runScripts('docs/from-pyneon.md', folderWith(), { report })).toMatchObject({
    'epoch time [s]': 0.95,
    mean: CONSTRICTION,
    count: 1,
  });
});
