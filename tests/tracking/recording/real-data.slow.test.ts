import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cloudExport, neon } from '../../../ts/index.js';
import { decodeNpy } from '../../../ts/io/numpy/npy.js';
import { eulerAngles } from '../../../ts/numeric/rotation.js';
import { expectClose } from '../../support/numbers.js';
import { dataPath, describeWithData } from '../../support/real-data.js';
import { allColumns } from '../../support/recordings.js';
import { scratchFolder } from '../../support/scratch.js';
import { codes } from '../../support/tables.js';

const open = (name) => neon.open(dataPath('neon', name));

/** A stream's timestamps, straight from the text or the bytes. */
function storedTimestamps(name, stream) {
  const files = readdirSync(dataPath('neon', name)).sort();
  const csv = `${{ eyeStates: '3d_eye_states' }[stream] ?? stream}.csv`;
  if (files.includes(csv))
    return (readFileSync(dataPath('neon', name, csv), 'utf8').match(/(?<=,)\d{19}(?=,)/g) ?? []).map(BigInt);
  const parts = files.filter((file) =>
    new RegExp(`^${{ eyeStates: 'eye_state', imu: 'extimu' }[stream] ?? stream} ps\\d.time$`).test(file),
  );
  return parts.flatMap((file) => [
    ...new BigInt64Array(Uint8Array.from(readFileSync(dataPath('neon', name, file))).buffer),
  ]);
}

describeWithData('real recordings', () => {
  const expected = JSON.parse(readFileSync(dataPath('neon', 'expected.json'), 'utf8'));
  const pyneon = expected['PyNeon on cloud-2.3'];

  test.each(Object.entries(expected.rowCounts))('%s has its row counts and exact timestamps', async (name, counts) => {
    const recording = await open(name);
    for (const [content, rows] of Object.entries(counts)) {
      const table = await recording[content]();
      expect([content, table.length]).toEqual([content, rows]);
      expect(codes(table)).toEqual(name === 'native-2.1' && content === 'gaze' ? ['COUNT_MISMATCH'] : []);
      if (table instanceof neon.Stream)
        expect([...table.timestamps].join()).toBe(storedTimestamps(name, content).join());
    }
    expect(readFileSync(dataPath('neon', name, 'info.json'), 'utf8')).toContain(`"start_time": ${recording.startTime}`);
  });

  // PyNeon rounds times to 256 ns, which moves its values by up to 1e-4.
  test.each(
    Object.entries({
      'eye states: interpolate, defaults': async (recording) => (await recording.eyeStates()).interpolate(),
      'eye states: interpolate, cubic': async (recording) =>
        (await recording.eyeStates()).interpolate({ floatKind: 'cubic' }),
      'eye states: interpolate blinks, defaults': async (recording) =>
        (await recording.eyeStates()).interpolateEvents(await recording.blinks()),
      'gaze: window average at the frame timestamps inside the gaze range': async (recording) =>
        (await recording.gaze()).windowAverage(
          (await recording.sceneFrames()).restrict(await recording.gaze()).timestamps,
        ),
    }),
  )('%s matches PyNeon', async (key, process) => {
    const { rows, column, samples } = pyneon[key];
    const result = await process(await open('cloud-2.3'));
    expect(result.length).toBe(rows);
    expect(samples.map(({ row }) => String(result.timestamps[row]))).toEqual(samples.map(({ timestamp }) => timestamp));
    expectClose(
      samples.map(({ row }) => result.numbers(column)[row]),
      samples.map(({ value }) => value),
      1e-4,
    );
  });

  test('epochs match PyNeon', async () => {
    const { shape, column, meanOverEpochsAtEvery100thTime } =
      pyneon['eye states: epochs -0.5..3 s around Picture_0N_start, as an array'];
    const recording = await open('cloud-2.3');
    const epochs = neon.Epochs.fromEvents(await recording.eyeStates(), await recording.events(), {
      name: /_start$/,
      before: { s: 0.5 },
      after: { s: 3 },
    });
    expect(epochs.toArray({ columns: column }).shape).toEqual(shape);
    expectClose(
      epochs
        .average(column)
        .numbers('mean')
        .filter((_, i) => i % 100 === 0),
      meanOverEpochsAtEvery100thTime,
      1e-4,
    );
  });

  test("angles and ids are Pupil Cloud's", async () => {
    const recording = await open('cloud-2.3');
    const [gaze, imu] = [await recording.gaze(), await recording.imu()];
    const ours = gaze
      .computeAzimuthAndElevation({ overwrite: true })
      .annotateEvents(await recording.fixations(), { overwrite: true })
      .annotateEvents(await recording.blinks(), { overwrite: true });
    for (const name of ['azimuth [deg]', 'elevation [deg]', 'fixation id', 'blink id'])
      expectClose(ours.numbers(name), gaze.numbers(name), 0.02);
    const angles = eulerAngles([...'wxyz'].map((part) => imu.numbers(`quaternion ${part}`)));
    for (const [name, values] of Object.entries(angles)) expectClose(values, imu.numbers(`${name} [deg]`), 0.001);
  });

  test("a native recording equals the vendor's export of it", async () => {
    const [native, exported] = [await open('native-2.5-video'), await open('local-export-2.5')];
    for (const [content, columns] of Object.entries(await allColumns(exported))) {
      const table = await native[content]();
      for (const [name, values] of columns) {
        if (!(values instanceof Float64Array)) expect(table.column(name)).toEqual(values);
        else if (/^(roll|pitch|yaw)/.test(name)) expectClose(table.numbers(name), values, 0.001);
        else if (/^(azimuth|elevation)/.test(name)) expectClose(table.numbers(name), values, 0.02);
        // The export has the digits of the device's float32.
        else expectClose(table.numbers(name).map(Math.fround), values.map(Math.fround), 0);
      }
    }
    expect((await native.camera()).toJSON()).toEqual((await exported.camera()).toJSON());
    const scene = await native.sceneVideo();
    expect([scene.frameCount, scene.width, scene.warnings, (await scene.frame(-1)).height]).toEqual([
      161,
      1600,
      [],
      1200,
    ]);
    await native.close();
  });

  test('the old form of the IMU equals the new', async () => {
    const [old, current] = await Promise.all(
      ['extimu', 'imu'].map((name) => neon.openStream(dataPath('neon', 'native-2.5', `${name} ps1.raw`))),
    );
    expect(old.toData().columns).toEqual(current.toData().columns);
  });

  test("with the offset added, a fixation lies at its gaze's mean", async () => {
    const recording = await open('native-2.5-multipart');
    const [gaze, fixations] = [await recording.gaze(), await recording.fixations()];
    const misses = Array.from(fixations.ids, (id, row) => {
      const own = gaze.numbers('gaze x [px]').filter((_, i) => gaze.numbers('fixation id')[i] === id);
      return Math.abs(own.reduce((a, b) => a + b) / own.length - fixations.numbers('fixation x [px]')[row]);
    });
    // The offset is 27 px.
    expect(misses.sort((a, b) => a - b)[misses.length >> 1]).toBeLessThan(1);
  });

  test.each(Object.keys(expected.rowCounts))('%s loses nothing through the Cloud format', async (name) => {
    const [recording, folder] = [await open(name), scratchFolder()];
    await (await cloudExport(recording)).save(folder);
    const again = await neon.open(folder);
    expect(await allColumns(again)).toEqual(await allColumns(recording));
    expect(again).toMatchObject({
      format: 'cloud',
      info: recording.info,
      wearer: recording.wearer,
      contents: recording.contents,
    });
    expect((await again.camera()).toJSON()).toEqual((await recording.camera()).toJSON());
    await recording.close();
  });

  test('Pupil Core has the samples that its own index lists', async () => {
    const recording = await neon.open(dataPath('pupil-core', 'capture-1.22'));
    for (const [content, file] of [
      ['gaze', 'gaze'],
      ['eyeStates', 'pupil'],
    ]) {
      const stream = await recording[content]();
      const { data } = decodeNpy(readFileSync(dataPath('pupil-core', 'capture-1.22', `${file}_timestamps.npy`)), file);
      const sinceStart = Array.from(stream.timestamps, (timestamp) => Number(timestamp - recording.startTime) / 1e9);
      expectClose(
        sinceStart,
        data.toSorted().map((time) => time - recording.info.start_time_synced_s),
        1e-9,
      );
      expect([stream.length, stream.warnings]).toEqual([625, []]);
    }
    expect(await recording.camera()).toMatchObject({ model: 'fisheye', width: 1920 });
  });
});
