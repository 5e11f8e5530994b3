// What Pupil Player adds to a recording, and what the players and Pupil Cloud export.
import { encode } from '@msgpack/msgpack';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cloudExport, neon } from '../../../ts/index.js';
import { physiolens } from '../../support/cli.js';
import { expectError } from '../../support/errors.js';
import { coreFiles, gazeData, intrinsics, npy, pldata, pupilData, ticks, unixNs } from '../../support/pupil-core.js';
import { allColumns, below, cloudFiles, infoJson, nativeFiles, writeFolder } from '../../support/recordings.js';
import { at, codes, T0, values } from '../../support/tables.js';

const openCore = (changes, options?) => neon.open(writeFolder({ ...coreFiles(), ...changes }), options);
const distinct = (table, name) => [...new Set(values(table, name))];
const json = async (...words) => JSON.parse((await physiolens(...words, '--json')).stdout);

describe("Player's work", () => {
  const mapping = (name, times, x) => ({ [`offline_data/gaze-mappings/${name}.pldata`]: pldata(gazeData(times, x)) });
  const later = {
    ...mapping('First-0a', ticks(100, 640), 0.5),
    ...mapping('Empty-0c', [], 0),
    'offline_data/offline_pupil.pldata': pldata(pupilData(ticks(100, 640), 0, 5)),
  };
  const state = async (recording) => {
    const [gaze, pupils] = [await recording.gaze(), await recording.eyeStates()];
    return [distinct(gaze, 'gaze x [norm]'), codes(gaze), distinct(pupils, 'pupil diameter right [mm]'), codes(pupils)];
  };

  test('later gaze and pupils are told of, and given on request', async () => {
    expect(await state(await openCore(later))).toEqual([[0.25], ['LATER_VERSION'], [4], ['LATER_VERSION']]);
    expect(await state(await openCore(later, { postHoc: true }))).toEqual([[0.5], [], [5], []]);
    expect(await state(await openCore({}, { postHoc: true }))).toEqual([
      [0.25],
      ['NO_LATER_VERSION'],
      [4],
      ['NO_LATER_VERSION'],
    ]);
    expect((await json('info', writeFolder({ ...coreFiles(), ...later }), '--post-hoc')).warnings).toEqual([]);
  });

  test('mappers are joined where they follow each other, and chosen where they overlap', async () => {
    const gazeOf = async (changes, options) =>
      distinct(await (await openCore(changes, options)).gaze(), 'gaze x [norm]');
    const sections = { ...mapping('B-01', ticks(100, 256), 0.5), ...mapping('A-02', ticks(102, 256), 0.75) };
    expect(await gazeOf(sections, { postHoc: true })).toEqual([0.5, 0.75]);
    const rivals = { ...later, ...mapping('Second_try-0b', ticks(100, 99), 0.75) };
    await expectError(gazeOf(rivals, { postHoc: true }), 'INVALID_INPUT', /First-0a and Second_try-0b/);
    expect(await gazeOf(rivals, { gazeMapper: 'Second try' })).toEqual([0.75]);
    await expectError(gazeOf(rivals, { gazeMapper: 'Third' }), 'NOT_FOUND', /It has: First-0a, Second_try-0b/);
    const stored = encode({ version: 1, data: [['0a', 'First', '', [0, 9], [0, 9], 5, 0, 0, false]] });
    expect(await gazeOf({ ...rivals, 'offline_data/gaze_mappers.msgpack': stored }, { postHoc: true })).toEqual([0.75]);
    const folder = writeFolder({ ...coreFiles(), ...rivals });
    expect((await json('info', folder, '--gaze-mapper', 'Second_try')).contents.gaze.rows).toBe(99);
  });

  test("its annotations replace Capture's, with their duration and fields", async () => {
    const note = { timestamp: 101, label: 'flash', duration: 0.5, trial: 1, name: 'blue', place: [1, 2] };
    const captured = { 'annotation.pldata': pldata([note]) };
    const edited = pldata([note, { timestamp: 103, label: 'added', duration: 0 }]);
    expect(
      (await (await openCore({ ...captured, 'annotation_player.pldata': edited })).events()).toRows(),
    ).toMatchObject([
      { name: 'flash', 'duration [ms]': 500, trial: 1, 'annotation name': 'blue', place: '[1,2]' },
      { name: 'added', 'duration [ms]': 0, trial: NaN, 'annotation name': '' },
    ]);
    expect((await (await openCore({ ...captured, 'annotation_player.pldata': '' })).events()).length).toBe(1);
  });

  test("its fixations replace Capture's, whose repeated reports count once", async () => {
    const fixation = (id, timestamp, duration) => ({ id, timestamp, duration, norm_pos: [1, 0.5], dispersion: 1 });
    const captured = {
      'fixations.pldata': pldata([fixation(7, 100, 250), fixation(7, 100.25, 250), fixation(8, 101, 125)]),
    };
    expect((await (await openCore(captured)).fixations()).toRows()).toMatchObject([
      {
        'fixation id': 7,
        'start timestamp [ns]': unixNs(100),
        'duration [ms]': 500,
        'azimuth [deg]': expect.closeTo(45),
      },
      { 'fixation id': 8, 'end timestamp [ns]': unixNs(101.125), 'fixation x [px]': 1280, 'fixation y [px]': 360 },
    ]);
    const offline = { 'offline_data/fixations.pldata': pldata([fixation(0, 102, 125)]) };
    expect(values(await (await openCore({ ...captured, ...offline })).fixations(), 'fixation id')).toEqual([0]);
  });

  test("Capture's onsets and offsets become blinks, and Player's come from the confidence", async () => {
    const marks = [
      [100, 'offset'],
      [101, 'onset'],
      [101.125, 'onset'],
      [101.25, 'offset'],
      [101.375, 'offset'],
      [103, 'offset'],
      [104, 'onset'],
    ];
    const files = {
      'blinks.pldata': pldata(marks.map(([timestamp, type]) => ({ timestamp, type }))),
      'pupil.pldata': pldata([
        ...pupilData(ticks(100, 256)),
        ...pupilData(ticks(102, 32), 0, 0),
        ...pupilData(ticks(102.25, 352)),
      ]),
    };
    const spans = async (options) => {
      const blinks = await (await openCore(files, options)).blinks();
      return [...blinks.timestamps, ...blinks.endTimestamps];
    };
    expect(await spans({})).toEqual([unixNs(101), unixNs(101.375)]);
    // Each half of the filter has 13 samples, of which more than 45% must differ: it passes that 7 samples from an edge.
    expect(await spans({ postHoc: true })).toEqual([unixNs(102 - 7 / 128), unixNs(102.25 + 7 / 128)]);
  });
});

test('a lost eye is missing, and is not bridged', async () => {
  const left = [...pupilData(ticks(100.5, 2, 1), 1), ...pupilData([102.5], 1, 0), ...pupilData([103.5], 1)];
  const states = await (
    await openCore({ 'pupil.pldata': pldata([...pupilData(ticks(100, 5, 1)), ...left]) })
  ).eyeStates();
  const even = states.interpolate([101, 102, 103].map(unixNs), { maxGapMs: Infinity });
  expect([values(even, 'pupil diameter left [mm]'), values(even, 'pupil left x [norm]')]).toEqual([
    [4, NaN, NaN],
    [0.5, NaN, NaN],
  ]);
  const eyeStates = `timestamp [ns],pupil diameter left [mm],pupil diameter right [mm]\n${T0},0,4\n`;
  const neonStates = await (
    await neon.open(writeFolder({ ...cloudFiles(), '3d_eye_states.csv': eyeStates }))
  ).eyeStates();
  expect(neonStates.toRows()[0]).toMatchObject({ 'pupil diameter left [mm]': NaN, 'pupil diameter right [mm]': 4 });
});

test('the placeholder for a lens gives angles with a warning', async () => {
  expect(codes(await (await openCore({ 'world.intrinsics': intrinsics('dummy') })).gaze())).toEqual([
    'UNCALIBRATED_ANGLES',
  ]);
});

describe("Pupil Player's export", () => {
  const times = ticks(100, 8);
  const rows = (row) => times.map(row).join('\r\n');
  const exported = {
    'export_info.csv': 'key,value\nData Format Version,2.0\nAbsolute Time Range,100.0 - 104.5\n',
    'gaze_positions.csv': `gaze_timestamp,world_index,confidence,norm_pos_x,norm_pos_y,base_data\n${rows((t) => `${t},0,1,0.25,0.5,${t}-0`)}\n`,
    'pupil_positions.csv': `pupil_timestamp,world_index,eye_id,confidence,norm_pos_x,norm_pos_y,diameter,method,diameter_3d\n${rows((t) => `${t},0,0,1,0.5,0.5,40,2d c++,\n${t},0,0,1,0.5,0.5,40,pye3d,4`)}\n`,
    'fixations.csv':
      'id,start_timestamp,duration,norm_pos_x,norm_pos_y,dispersion,confidence\n0,100.5,250,0.5,0.75,1,1\n',
    'blinks.csv': 'id,start_timestamp,duration,end_timestamp,start_frame_index,confidence\n1,101,0.25,101.25,3,0.5\n',
    'annotations.csv': 'index,timestamp,label,duration,trial\n3,101,go,0.5,2\n',
    'surfaces/gaze_positions_on_surface_A.csv':
      'world_timestamp,world_index,gaze_timestamp,x_norm,y_norm,x_scaled,y_scaled,on_surf,confidence\n100,0,100.5,0.5,0.75,5,7.5,True,1\n',
    'surfaces/fixations_on_surface_A.csv':
      'world_timestamp,world_index,fixation_id,start_timestamp,duration,dispersion,norm_pos_x,norm_pos_y,x_scaled,y_scaled,on_surf\n' +
      '100,0,4,100.5,250,1,0.25,0.75,0,0,True\n100.1,1,4,100.5,250,1,0.75,0.75,0,0,True\n101,9,5,101,125,1,1.5,0.5,0,0,False\n',
  };
  const inRecording = () =>
    writeFolder({ ...coreFiles(times), 'world_timestamps.npy': npy([100, 101]), ...below('exports/000', exported) });

  test('inside its recording has the same tables, clock and camera', async () => {
    const folder = inRecording();
    const [own, copy] = [await neon.open(folder), await neon.open(join(folder, 'exports/000'))];
    expect([own.exportedBy, copy.exportedBy, codes(copy)]).toEqual([undefined, 'Pupil Player', []]);
    expect(await allColumns(copy)).toMatchObject(await allColumns(own));
    expect((await copy.fixations()).toRows()).toMatchObject([{ 'duration [ms]': 250, 'fixation y [px]': 180 }]);
    expect((await copy.blinks()).toRows()).toMatchObject([
      { 'start timestamp [ns]': unixNs(101), 'duration [ms]': 250 },
    ]);
    expect((await copy.events()).toRows()).toMatchObject([{ name: 'go', 'duration [ms]': 500, trial: 2 }]);
  });

  test('by itself is on the clock of the device, and has pixels only where it is told the size', async () => {
    const folder = writeFolder(exported);
    const recording = await neon.open(folder);
    expect([codes(recording), recording.startTime, codes(await recording.gaze())]).toEqual([
      ['DEVICE_CLOCK'],
      100_000_000_000n,
      ['RESOLUTION_UNKNOWN'],
    ]);
    const file = join(folder, 'gaze_positions.csv');
    expect(distinct(await neon.openStream(file, { resolution: [400, 200] }), 'gaze x [px]')).toEqual([100]);
    expect((await json('info', file, '--resolution', '400,200')).columns).toContain('gaze x [px]');
  });

  test('without a camera has the angles of its 3D gaze points', async () => {
    const header = 'gaze_timestamp,norm_pos_x,norm_pos_y,gaze_point_3d_x,gaze_point_3d_y,gaze_point_3d_z';
    const gaze = await neon.openStream(new Blob([`${header}\n1,0,0,30,-50,40\n2,0,0,30,0,-40\n`]));
    expect([values(gaze, 'azimuth [deg]'), values(gaze, 'elevation [deg]')]).toEqual([
      [expect.closeTo(36.87), NaN],
      [expect.closeTo(45), NaN],
    ]);
  });

  test('opens file by file, and a surface has the columns of the Marker Mapper', async () => {
    const path = (name) => join(inRecording(), 'exports/000', name);
    expect((await neon.openStream(path('pupil_positions.csv'))).timestamps).toEqual(BigInt64Array.from(times, unixNs));
    expect((await neon.openEvents(new Blob([exported['blinks.csv']]))).type).toBe('blinks');
    await expectError(neon.openStream(path('fixations.csv')), 'INVALID_INPUT', /openEvents/);
    expect((await neon.openStream(path('surfaces/gaze_positions_on_surface_A.csv'))).toRows()).toMatchObject([
      {
        'timestamp [ns]': unixNs(100.5),
        'gaze detected on surface': 1,
        'gaze position on surface y [normalized]': 0.25,
      },
    ]);
    expect((await neon.openEvents(path('surfaces/fixations_on_surface_A.csv'))).toRows()).toMatchObject([
      {
        'fixation id': 4,
        'fixation detected on surface': 1,
        'fixation x [normalized]': 0.5,
        'fixation y [normalized]': 0.25,
      },
      { 'fixation id': 5, 'fixation detected on surface': 0 },
    ]);
  });

  test('with an IMU is from Pupil Invisible', async () => {
    const imu =
      'imu_timestamp,world_index,gyro_x,gyro_y,gyro_z,accel_x,accel_y,accel_z,pitch,roll\n1,0,1,2,3,4,5,6,7,8\n';
    const recording = await neon.open(writeFolder({ ...exported, 'imu_data.csv': imu }));
    expect(recording.device).toBe('Pupil Invisible');
    expect((await recording.imu()).toRows()).toMatchObject([
      { 'gyro z [deg/s]': 3, 'acceleration x [g]': 4, 'roll [deg]': 8 },
    ]);
  });
});

describe("Neon Player's export", () => {
  const exported = {
    'export_info.csv': 'key,value\nPlayer Software Version,4.1\n',
    'gaze_positions.csv': `timestamp [ns],gaze x [px],gaze y [px]\n${T0 + 5n},1600,600\n`,
    'annotations.csv': `index,timestamp [ns],label,duration\n0,${T0},go,0\n`,
    'world_timestamps.csv': '# timestamps [seconds],pts\n0.5,0\n',
    'world.mp4': '',
  };
  const azimuths = async (recording) => values((await recording.gaze()).computeAzimuthAndElevation(), 'azimuth [deg]');

  test('opens without an info.json', async () => {
    const recording = await neon.open(writeFolder(exported));
    expect([recording.exportedBy, recording.startTime, codes(recording)]).toEqual([
      'Neon Player',
      T0 + 5n,
      ['NO_FRAME_TIMES'],
    ]);
    expect(values(await recording.events(), 'name')).toEqual(['go']);
  });

  test('has the camera of its calibration.json, or of the recording around it', async () => {
    const calibration =
      '{"scene_camera_matrix": [[800,0,800],[0,800,600],[0,0,1]], "scene_distortion_coefficients": [0,0,0,0,0,0,0,0]}';
    const alone = await neon.open(
      writeFolder({ ...exported, 'info.json': infoJson(), 'calibration.json': calibration }),
    );
    const folder = writeFolder({ ...nativeFiles(), ...below('neon_player/exports/000', exported) });
    const inside = await neon.open(join(folder, 'neon_player/exports/000'));
    expect([await azimuths(alone), await azimuths(inside)]).toEqual([[expect.closeTo(45)], [expect.closeTo(45)]]);
    expect([inside.id, (await inside.sceneFrames()).timestamps]).toEqual(['rec-1', at(5, 20)]);
  });

  test('beside a recording is not a second recording', async () => {
    const folder = writeFolder({ ...below('a', nativeFiles()), ...below('b', exported) });
    expect((await neon.open(folder)).format).toBe('native');
  });
});

describe('an enrichment', () => {
  const ids = ['s1,recording-a', 's2,recording-b'];
  const header =
    'section id,recording id,recording name,section start time [ns],section end time [ns],start event name,end event name';
  const files = {
    'enrichment_info.txt': 'reference-image-mapper export',
    'sections.csv': `${header}\n${ids.map((id, i) => `${id},Walk ${i},${T0},${at(50)[0]},in,out\n`).join('')}`,
    'gaze.csv':
      'section id,recording id,timestamp [ns],gaze detected in reference image,gaze position in reference image x [px],gaze position in reference image y [px]\n' +
      ids.flatMap((id, i) => [...at(0, 5, 10)].map((time) => `${id},${time},true,${i},0\n`)).join(''),
    'fixations.csv': `section id,recording id,fixation id,start timestamp [ns],end timestamp [ns]\n${ids[1]},1,${T0},${at(9)[0]}\n`,
  };

  test('opens as a whole, whose tables work by recording', async () => {
    const whole = await neon.open(writeFolder(below('download', files)));
    const gaze = await whole.gaze();
    expect([whole.exportedBy, codes(gaze), gaze.byRecording().length]).toEqual(['Pupil Cloud enrichment', [], 2]);
    await expectError(cloudExport(whole), 'UNSUPPORTED_FORMAT', /enrichment/);
  });

  test('opens as a dataset, and one recording by its name', async () => {
    const folder = writeFolder(below('download', files));
    const dataset = await neon.openDataset(folder);
    expect([dataset.sections.length, dataset.recordings.map(({ id }) => id)]).toEqual([
      2,
      ['recording-a', 'recording-b'],
    ]);
    expect((await dataset.recording(0).fixations()).length).toBe(0);
    const second = await neon.open(folder, { recording: 'Walk 1' });
    expect(distinct(await second.gaze(), 'gaze position in reference image x [px]')).toEqual([1]);
    expect([(await second.fixations()).length, values(await second.events(), 'name')]).toEqual([1, ['in', 'out']]);
    expect((await json('info', join(folder, 'download/gaze.csv'), '--recording', 'recording-b')).rows).toBe(3);
  });

  test("takes the frame times of a surface's positions as they are, though they end in zeros", async () => {
    const coarse = Array.from({ length: 30 }, (_, i) => `${1754690230113650000n + BigInt(i) * 33_330_000n},1\n`).join(
      '',
    );
    expect((await neon.openStream(new Blob([`timestamp [ns],tl x [px]\n${coarse}`]))).length).toBe(30);
    await expectError(neon.openStream(new Blob([`timestamp [ns],y\n${coarse}`])), 'CORRUPT_FILE', /15 significant/);
  });
});
