import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { open, save } from '../../../../ts/subpaths/video.js';
import { physiolens } from '../../../support/cli.js';
import { expectError } from '../../../support/errors.js';
import { testWithFfmpeg } from '../../../support/outside-tools.js';
import { scratchFolder } from '../../../support/scratch.js';
import { collect, hashOf, openForTest, videoPath } from '../../../support/video-fixtures.js';
import { ffmpeg, ffmpegFrames, fieldStream, FORMS, makeForm, pattern, X264 } from '../../../support/video-forms.js';

const codesOf = (clip) => clip.warnings.map(({ code }) => code);
const made = (name, recipe?) => makeForm(scratchFolder(), name, recipe);
const infoOf = async (...words) => JSON.parse((await physiolens('info', ...words, '--json')).stdout);

function written(name, ...parts) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, Buffer.concat(parts));
  return path;
}

/** In order from the path, and backward from a source that makes it wait. */
async function expectFrames(path, { hashes, times }, options?) {
  const clip = await openForTest(path, options);
  expect((await collect(clip)).map(hashOf)).toEqual(hashes);
  expect([...clip.times]).toEqual(times.map((time) => expect.closeTo(time, 4)));
  const again = await openForTest(new Blob([readFileSync(path)]), options);
  for (const index of [...hashes.keys()].reverse()) expect(hashOf(await again.frame(index))).toBe(hashes[index]);
  expect(codesOf(again)).toEqual(codesOf(clip));
  return clip;
}

const evenly = ({ hashes }, rate, first = 0) => ({ hashes, times: hashes.map((_, i) => first + i / rate) });

const WARNINGS = {
  'avchd.mts': ['INTERLACED_VIDEO'],
  'dv.avi': ['INTERLACED_VIDEO'],
  'ntsc.dv': ['NON_SQUARE_PIXELS', 'INTERLACED_VIDEO'],
};

for (const name of Object.keys(FORMS)) {
  testWithFfmpeg(`${name} has ffmpeg's frames and times, in any order`, async () => {
    const path = made(name);
    const reference = ffmpegFrames(path);
    // ffmpeg guesses the times of frames that have no timestamp, late by its decoder's delay. They were made at 30 Hz.
    const start = name.endsWith('.mpg') ? reference.times[0] : 0;
    const expected = /\.(h264|hevc|mpg)$/.test(name) ? evenly(reference, 30, start) : reference;
    const clip = await expectFrames(path, expected);
    expect(codesOf(clip)).toEqual(WARNINGS[name] ?? []);
    if (name !== 'animated.gif') expect(clip.keyframes.length).toBeGreaterThan(name === 'av1-10bit.webm' ? 0 : 1);
  });
}

testWithFfmpeg('workers read a rare form as the calling thread does', async () => {
  const view = (await openForTest(made('long.ts', `${pattern(120)} ${X264}`))).slice({ x: 40 });
  expect(await view.read({ workers: 2 })).toEqual(await view.read({ workers: 0 }));
});

testWithFfmpeg('a file that is trimmed within an open group of pictures opens without those before it', async () => {
  const openGroups = made('open.mp4', `${pattern(60)} ${X264} -x264-params open-gop=1:scenecut=0:b-adapt=0`);
  for (const source of [openGroups, made('hevc.mp4', FORMS['hevc.ts'])]) {
    const path = made('cut.mkv', `-ss 0.35 -i ${source} -c copy`);
    expect(codesOf(await expectFrames(path, ffmpegFrames(path)))).toEqual(['LOST_FRAMES']);
  }
});

testWithFfmpeg('two fields that are stored apart are one frame', async () => {
  const bare = written('fields.h264', fieldStream(20));
  const expected = evenly(ffmpegFrames(bare), 25);
  expect(new Set(expected.hashes).size).toBe(20);
  expect(codesOf(await expectFrames(bare, expected))).toEqual(['INTERLACED_VIDEO']);
  for (const name of ['fields.mts', 'fields.mp4']) {
    const path = made(name, `-i ${bare} -c copy -bsf:v setts=ts=N*1800 -video_track_timescale 90000`);
    const clip = await expectFrames(path, evenly(expected, 25, ffmpegFrames(path).times[0]));
    expect(codesOf(clip)).toEqual(['INTERLACED_VIDEO']);
  }
});

testWithFfmpeg('a bare stream takes a given rate, and says when it has to assume one', async () => {
  const stated = made('bare.h264');
  expect(await openForTest(stated, { frameRate: 90 })).toMatchObject({ frameRate: expect.closeTo(90), warnings: [] });
  const unstated = written('camera.h264', fieldStream(8, { statesRate: false }));
  const clip = await openForTest(unstated);
  expect(clip).toMatchObject({ timesAssumed: true, frameRate: expect.closeTo(25) });
  expect(codesOf(clip)).toContain('FRAME_RATE_ASSUMED');
  expect(await infoOf(unstated, '--frame-rate', '40')).toMatchObject({
    timesAssumed: false,
    frameRate: expect.closeTo(40),
  });
  await expectError(open(videoPath('mpeg4.mp4'), { frameRate: 90 }), 'INVALID_INPUT', /timestamps of its own/);
});

testWithFfmpeg('recordings that are joined end to end keep their order', async () => {
  const parts = [made('h264.ts'), made('other.ts', `${pattern()} -f lavfi -i sine=d=1 -vf negate ${X264}`)];
  const [first, second] = parts.map((path) => ffmpegFrames(path));
  const path = written('joined.ts', ...parts.map((part) => readFileSync(part)));
  const clip = await expectFrames(path, evenly({ hashes: [...first.hashes, ...second.hashes] }, 30, first.times[0]));
  expect(codesOf(clip)).toEqual(['TIMES_RESTARTED']);
});

testWithFfmpeg('a transport stream that lacks its start and its end gives the frames between', async () => {
  const whole = made('whole.ts', `${pattern(50)} ${X264}`);
  const { times, hashes } = ffmpegFrames(whole);
  const bytes = readFileSync(whole);
  const clip = await openForTest(bytes.subarray(188 * 20, bytes.length - 1000));
  expect(codesOf(clip)).toEqual(['TRUNCATED_FILE', 'LOST_FRAMES']);
  const frames = await collect(clip);
  expect(frames.length).toBeGreaterThan(30);
  expect(frames.map(hashOf)).toEqual(frames.map(({ time }) => hashes[Math.round((time - times[0]) * 30)]));
});

testWithFfmpeg('what is refused comes with a command that makes it readable', async () => {
  for (const path of [made('theora.ogv', pattern(3)), videoPath('unsupported-codec.avi')]) {
    const { code, message } = await open(path).catch((error) => error);
    expect(code).toBe('UNSUPPORTED_FORMAT');
    const converted = made('converted.mkv', /ffmpeg (-i .*) converted\.mkv$/.exec(message)[1]);
    await expectFrames(converted, { ...ffmpegFrames(converted), hashes: ffmpegFrames(path).hashes });
  }
  await expectError(open(new File(['text'], '$(reboot).mp4')), 'UNSUPPORTED_FORMAT', /ffmpeg -i INPUT /);
});

testWithFfmpeg('the shape of pixels is told, and kept in what is written', async () => {
  const path = made('wide.mp4', `${pattern(5)} -vf setsar=4/3 ${X264}`);
  expect(await infoOf(path)).toMatchObject({ pixelAspect: 4 / 3, warnings: [{ code: 'NON_SQUARE_PIXELS' }] });
  const folder = scratchFolder();
  const aspectOf = (file) => String(ffmpeg(`-i ${join(folder, file)} -f framemd5 -`)).match(/#sar 0: (.*)/)[1];
  const clip = await openForTest(path);
  await save(clip.slice({ x: ':32' }), join(folder, 'part.mp4'));
  await save(clip, join(folder, 'given.mp4'), { pixelAspect: 2, codec: 'mpeg4' });
  await physiolens('slice', path, '--format', 'mp4', '--transpose', '--out', folder);
  expect(['part.mp4', 'given.mp4', 'slice.mp4'].map(aspectOf)).toEqual(['4/3', '2/1', '3/4']);
  expect((await openForTest(made('turned.mp4', `-i ${path} -c copy -metadata:s:v rotate=90`))).pixelAspect).toBe(3 / 4);
});

testWithFfmpeg('further tracks are told, and can be chosen', async () => {
  const path = made(
    'two.mkv',
    `${pattern(5, '64x48')} ${pattern(5)} -f lavfi -i sine=d=0.1 -map 0 -map 1 -map 2 ${X264}`,
  );
  const warnings = [{ code: 'SEVERAL_VIDEO_TRACKS' }];
  expect(await infoOf(path)).toMatchObject({ width: 64, videoTracks: 2, audioTracks: 1, warnings });
  expect(await infoOf(path, '--track', '1')).toMatchObject({ width: 96, warnings: [] });
  await expectFrames(path, ffmpegFrames(`${path} -map 0:v:1`), { track: 1 });
  await expectError(open(path, { track: 2 }), 'NOT_FOUND', /no video track 2/);
});

testWithFfmpeg('a change of size is told by info, and when it is read', async () => {
  const parts = ['96x64', '64x48'].map((size) => ffmpeg(`${pattern(15, size)} ${X264} -bf 0 -f h264 -`));
  const path = made('resized.mkv', `-i ${written('resized.h264', ...parts)} -c copy`);
  expect(await infoOf(path)).toMatchObject({ sizes: ['96×64', '64×48'], warnings: [{ code: 'SIZE_CHANGES' }] });
  const clip = await openForTest(path);
  expect((await clip.frame(20)).width).toBe(64);
  expect(clip.warnings[0].message).toMatch(/from 96×64 to 64×48/);
});

testWithFfmpeg("H.264's orientation message is told", async () => {
  // The filter counts counter-clockwise.
  const path = made('message.mp4', `${pattern(5)} ${X264} -bsf:v h264_metadata=display_orientation=insert:rotate=90`);
  expect(await infoOf(path)).toMatchObject({
    ...{ width: 96, rotation: 0, ignoredOrientation: { rotation: 270, mirrored: false } },
    warnings: [{ code: 'ORIENTATION_IGNORED' }],
  });
});
