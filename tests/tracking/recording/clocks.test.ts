import { describe, expect, test } from 'vitest';
import { bidsExport, cloudExport, neon } from '../../../ts/index.js';
import { physiolens } from '../../support/cli.js';
import { expectError } from '../../support/errors.js';
import { coreFiles, npy, pldata, pupilData, ticks, unixNs } from '../../support/pupil-core.js';
import { floats, infoJson, interval, times, VIDEO, writeFolder } from '../../support/recordings.js';
import { scratchFolder } from '../../support/scratch.js';
import { at, codes, range, values } from '../../support/tables.js';

const openFiles = (files, options?) => neon.open(writeFolder(files), options);
const same = (count, value) => new Array(count).fill(value);
const run = (fromMs, count, stepMs = 5) => range(count, stepMs).map((ms) => fromMs + ms);
const lengths = (table) => table.byClock().map(({ length }) => length);

/** Each makes a recording of 5 s whose gaze has these timestamps, and its row's number for x. */
const NEON_FORMATS = {
  cloud: (ns) => ({
    'info.json': infoJson({ duration: 5e9 }),
    'gaze.csv': `timestamp [ns],gaze x [px],gaze y [px]\n${[...ns].map((time, row) => `${time},${row},0\n`).join('')}`,
  }),
  native: (ns) => ({
    'info.json': infoJson({ duration: 5e9 }),
    'gaze ps1.raw': floats([...ns].flatMap((_, row) => [row, 0])),
    'gaze ps1.time': Buffer.from(ns.buffer),
  }),
};

describe.each(Object.entries(NEON_FORMATS))('%s gaze', (_, filesOf) => {
  const load = async (ns) => (await openFiles(filesOf(ns))).gaze();
  const own = (gaze) => codes(gaze).filter((code) => code !== 'UNCALIBRATED_ANGLES');

  test.each([
    ['back by an hour', -3.6e6],
    ['back by 100 ms', 1900],
    ['back into its own times', 1000],
    ['forward by 30 s', 32_000],
  ])('whose clock jumps %s stays in the order of recording', async (_, fromMs) => {
    const ns = at(...run(0, 400), ...run(fromMs, 600));
    const gaze = await load(ns);
    expect([own(gaze), lengths(gaze), gaze.timestamps]).toEqual([['CLOCK_JUMP'], [400, 600], ns]);
    expect([values(gaze, 'gaze x [px]'), gaze.durationS, gaze.interpolate().length]).toEqual([range(1000), 4.99, 1000]);
  });

  test('loses only the samples whose time is zero or wild', async () => {
    const ns = at(...run(0, 100));
    ns.fill(0n, 0, 1).fill(0n, 40, 45).fill(5n, 70, 71);
    const gaze = await load(ns);
    expect([own(gaze), gaze.length, gaze.has('clock index')]).toEqual([['BAD_TIMESTAMPS'], 93, false]);
  });

  test('with doubled timestamps keeps its rows and its rate', async () => {
    const gaze = await load(at(...run(0, 100).flatMap((ms) => [ms, ms])));
    expect([own(gaze), gaze.length, gaze.effectiveRateHz]).toEqual([['REPEATED_TIMESTAMPS'], 200, 200]);
  });

  test('with a pause that its duration holds is clean', async () => {
    expect(own(await load(at(...run(0, 100), ...run(4000, 100))))).toEqual([]);
  });
});

test('native fixations are numbered in the order of recording, and mark the gaze of their own clock', async () => {
  const starts = [...run(2000, 8, 250), ...run(0, 12, 250)];
  const recording = await openFiles({
    ...NEON_FORMATS.native(at(...run(2000, 400), ...run(0, 600))),
    'fixations ps1.raw': Buffer.concat(starts.map((ms) => interval(1, ms, ms + 200, ...range(10)))),
    'fixations ps1.time': times(...starts),
  });
  const fixations = await recording.fixations();
  expect([fixations.timestamps, lengths(fixations)]).toEqual([at(...starts), [8, 12]]);
  const ids = values(await recording.gaze(), 'fixation id');
  expect([ids[0], ids[400], ids[800]]).toEqual([1, 9, 17]);
});

test('an event with a time of zero is left out', async () => {
  const events = await neon.openEvents(new Blob([`timestamp [ns],name\n0,lost\n${at(0)[0]},kept\n`]));
  expect([values(events, 'name'), codes(events)]).toEqual([['kept'], ['BAD_TIMESTAMPS']]);
});

test.each([
  ['marker id', [1, 2], []],
  ['marker id', [1, 1], ['REPEATED_TIMESTAMPS']],
  ['fixation id', [1, 2], []],
  ['fixation id', ['', ''], ['REPEATED_TIMESTAMPS']],
])('rows of one time with the %s %j give the warnings %j', async (name, ids, expected) => {
  const rows = [...at(0, 5)].flatMap((time) => ids.map((id) => `${time},${id},7\n`));
  expect(codes(await neon.openStream(new Blob([`timestamp [ns],${name},x\n`, ...rows])))).toEqual(expected);
});

test('a stream that counts from zero keeps its first row', async () => {
  const stream = await neon.openStream(new Blob(['timestamp [ns],y\n0,1\n10000000000,2\n20000000000,3\n']));
  expect([stream.length, codes(stream)]).toEqual([3, []]);
});

describe('Pupil Core', () => {
  const reset = [...ticks(100, 256), ...ticks(99, 384)];
  const files = {
    ...coreFiles(reset),
    'world_timestamps.npy': npy([...ticks(100, 16, 8), ...ticks(99, 24, 8)]),
    'annotation.pldata': pldata([{ timestamp: 99.5, label: 'late' }]),
  };

  test('two eyes that take turns out of order are no jump', async () => {
    const late = ticks(100, 640).map((time, row) => (row % 2 ? time - 0.086 : time));
    const blocks = pldata([...pupilData(ticks(100, 640), 0), ...pupilData(ticks(100, 640), 1)]);
    const recording = await openFiles({ ...coreFiles(late), 'pupil.pldata': blocks });
    expect([codes(await recording.gaze()), codes(await recording.eyeStates())]).toEqual([[], []]);
  });

  test('a clock that is reset to zero keeps its sample at zero', async () => {
    const gaze = await (await openFiles(coreFiles([...ticks(100, 256), ...ticks(0, 384)]))).gaze();
    expect([codes(gaze), lengths(gaze)]).toEqual([['CLOCK_JUMP'], [256, 384]]);
  });

  test('samples belong to the frames of their own clock', async () => {
    const recording = await openFiles(files);
    const frames = values(await recording.gaze(), 'frame index');
    expect([frames[0], frames[256], frames[384]]).toEqual([0, 16, 24]);
    const synced = await recording.syncGazeToVideo();
    expect([values(synced, 'frame index'), lengths(synced)]).toEqual([range(40), [16, 24]]);
  });

  test('frames that begin after the jump are on its second clock', async () => {
    const recording = await openFiles({
      ...coreFiles([...ticks(100, 256), ...ticks(9000, 384)]),
      'world_timestamps.npy': npy(ticks(9000, 24, 8)),
    });
    expect(values(await recording.sceneFrames(), 'clock index')).toEqual(same(24, 1));
    expect(values(await recording.gaze(), 'frame index').slice(255, 257)).toEqual([NaN, 0]);
  });

  test('a frame whose time is zero keeps its place', async () => {
    const frames = ticks(100, 40, 8);
    const [clean, spoiled] = await Promise.all(
      [frames, frames.with(17, 0)].map((seconds) =>
        openFiles({ ...coreFiles(), 'world_timestamps.npy': npy(seconds) }),
      ),
    );
    const gaze = await spoiled.gaze();
    expect([codes(gaze), values(gaze, 'frame index')]).toEqual([
      ['BAD_TIMESTAMPS'],
      values(await clean.gaze(), 'frame index'),
    ]);
    expect(values(await spoiled.sceneFrames(), 'interpolated').indexOf(1)).toBe(17);
  });

  test('each stretch opens as a recording of its own', async () => {
    const whole = await openFiles(files);
    expect((await whole.clocks()).map(({ firstTimestamp }) => firstTimestamp)).toEqual([unixNs(100), unixNs(99)]);
    const [first, second] = [await whole.onClock(0), await openFiles(files, { clock: 1 })];
    const gaze = await second.gaze();
    expect([gaze.length, codes(gaze), gaze.has('clock index'), second.startTime]).toEqual([384, [], false, unixNs(99)]);
    expect([values(gaze, 'frame index')[0], (await second.sceneFrames()).length]).toEqual([0, 24]);
    expect([(await first.events()).length, (await second.events()).length]).toEqual([0, 1]);
    await expectError(whole.onClock(2), 'NOT_FOUND', /0 to 1/);
  });

  test('a fixation that spans a jump is left out', async () => {
    const fixation = (id, timestamp, duration) => ({ id, timestamp, duration, norm_pos: [0.5, 0.5] });
    const recording = await openFiles({
      ...coreFiles([...ticks(100, 256), ...ticks(9000, 384)]),
      'fixations.pldata': pldata([fixation(0, 100, 200), fixation(1, 101.5, 8_899_000), fixation(2, 9001, 200)]),
    });
    const fixations = await recording.fixations();
    expect([values(fixations, 'fixation id'), codes(fixations)]).toEqual([
      [0, 2],
      ['CLOCK_JUMP', 'DAMAGED_RECORDS'],
    ]);
  });

  test('BIDS leaves out a stretch of one sample, and says so', async () => {
    const recording = await openFiles(coreFiles([...ticks(100, 256), 9000]));
    const { paths, warnings } = await bidsExport(recording);
    expect(codes({ warnings })).toContain('EMPTY_STREAM');
    expect(paths.filter((name) => name.endsWith('_physio.tsv.gz'))).toHaveLength(1);
  });

  test('BIDS gets files for each stretch, and the command line tells and takes them', async () => {
    const folder = writeFolder(files);
    const { paths } = await bidsExport(await neon.open(folder));
    expect(paths.filter((path) => path.endsWith('physio.tsv.gz')).map((path) => /acq-(\w+?)_/.exec(path)?.[1])).toEqual(
      ['clock0', 'clock1'],
    );
    const gazeOf = async (...flags) =>
      JSON.parse((await physiolens('info', folder, '--json', ...flags)).stdout).contents.gaze;
    expect((await gazeOf()).parts).toMatchObject([
      { 'clock index': 0, rows: 256 },
      { 'clock index': 1, rows: 384 },
    ]);
    expect((await gazeOf('--clock', '1')).rows).toBe(384);
  });
});

test('a video whose clock goes back opens stretch by stretch, with the right frames', async () => {
  const whole = await (
    await openFiles({
      'info.json': infoJson(),
      'scene.mp4': VIDEO,
      'world_timestamps.csv': `timestamp [ns]\n${at(...run(0, 999, 40)).join('\n')}\n`,
    })
  ).sceneVideo();
  const count = whole.frameCount;
  const files = {
    ...NEON_FORMATS.cloud(at(...run(9000, 80), ...run(0, 8 * (count - 10)))),
    'scene.mp4': VIDEO,
    'world_timestamps.csv': `timestamp [ns]\n${at(...run(9000, 10, 40), ...run(0, count - 10, 40)).join('\n')}\n`,
  };
  const recording = await openFiles(files);
  await expectError(recording.sceneVideo(), 'INVALID_INPUT', /jumps back at frame 10.*--clock/);
  const second = await recording.onClock(1);
  const video = await second.sceneVideo();
  const again = await neon.reopenVideo(video.description);
  expect([video.frameCount, codes(video), again.timestamps]).toEqual([count - 10, [], video.timestamps]);
  expect((await again.frame(3)).planes).toEqual((await whole.frame(13)).planes);
  expect((await again.frame(3)).planes).not.toEqual((await whole.frame(3)).planes);
  expect(codes(await cloudExport(second))).toEqual(['VIDEO_LEFT_OUT']);
  await Promise.all([whole.close(), again.close(), second.close()]);

  const out = scratchFolder();
  await (await cloudExport(recording)).save(out);
  const back = await (await neon.open(out)).gaze();
  expect([back.timestamps, codes(back)]).toEqual([(await recording.gaze()).timestamps, ['CLOCK_JUMP']]);
});
