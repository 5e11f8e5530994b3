import { zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { cloudExport, neon } from '../../../ts/index.js';
import * as video from '../../../ts/subpaths/video.js';
import { expectError } from '../../support/errors.js';
import { cloudFiles, nativeFiles, times, VIDEO, writeFolder } from '../../support/recordings.js';
import { at, codes, range, values } from '../../support/tables.js';

const plain = await video.open(VIDEO);
const count = plain.frameCount;
const [early, late] = [range(count + 3, 33), range(count, 33).map((ms) => 20_000 + ms)];
const FILES = {
  ...nativeFiles(),
  'Neon Scene Camera v1 ps1.mp4': VIDEO,
  'Neon Scene Camera v1 ps1.time': times(...early),
  'Neon Scene Camera v1 ps2.mp4': VIDEO,
  'Neon Scene Camera v1 ps2.time': times(...late),
  'Neon Sensor Module v1 ps1.mp4': VIDEO,
  'Neon Sensor Module v1 ps1.time': times(...range(count, 5)),
};
const EXPECTED = at(...early.slice(0, count), ...late);

async function open(source, options?) {
  const recording = await neon.open(source, options);
  onTestFinished(() => recording.close());
  return recording;
}

const expectFrame = async (clip, index, plainIndex) =>
  expect((await clip.frame(index)).planes).toEqual((await plain.frame(plainIndex)).planes);

test('parts are one clip, without the timestamps that have no frame', async () => {
  const recording = await open(writeFolder(FILES));
  const scene = await recording.sceneVideo();
  expect(scene).toBeInstanceOf(video.Clip);
  expect([scene.frameCount, scene.timestamps, scene.times[count], scene.keyframes]).toEqual([
    2 * count,
    EXPECTED,
    20,
    expect.arrayContaining([0, count]),
  ]);
  for (const index of [count + 2, count - 1, count]) await expectFrame(scene, index, index % count);
  expect([scene.camera, scene.indexAtTimestamp(at(20_030)[0])]).toEqual([await recording.camera(), count + 1]);
  expect(codes(scene)).toEqual(['SIZE_MISMATCH']);
  expect((await recording.syncGazeToVideo()).timestamps).toEqual(EXPECTED);
  expect((await recording.eyeVideo()).timestamps).toEqual(at(...range(count, 5)));
});

test('it is kept until it is closed', async () => {
  const recording = await open(writeFolder(FILES));
  const first = await recording.sceneVideo();
  expect(await recording.sceneVideo()).toBe(first);
  await first.close();
  const second = await recording.sceneVideo();
  await expectFrame(second, 1, 1);
  await recording.close();
  await expectError(second.frame(0), 'INVALID_INPUT', /closed/);
});

test.each([0, 6])('its description opens it again, from a zip of level %i', async (level) => {
  const zip = zipSync(
    Object.fromEntries(Object.entries(FILES).map(([name, content]) => [name, Buffer.from(content)])),
    { level },
  );
  const scene = await (await open(zip)).sceneVideo();
  const again = await neon.reopenVideo(structuredClone(scene.description));
  expect([again.timestamps, again.camera.toJSON(), again.warnings]).toEqual([
    EXPECTED,
    scene.camera.toJSON(),
    scene.warnings,
  ]);
  await expectFrame(again, count + 3, 3);
  await again.close();
});

test('a damaged part is left out, with a warning', async () => {
  const recording = await open(writeFolder({ ...FILES, 'Neon Scene Camera v1 ps1.mp4': VIDEO.subarray(0, 40) }));
  expect([(await recording.sceneVideo()).timestamps, codes(await recording.sceneFrames())]).toEqual([
    at(...late),
    ['UNREADABLE_FILE'],
  ]);
});

test('a Cloud export keeps both videos', async () => {
  const folder = writeFolder({});
  const files = await cloudExport(await open(writeFolder(FILES)));
  await files.save(folder);
  const again = await open(folder);
  expect([(await again.sceneVideo()).timestamps, (await again.eyeVideo()).frameCount]).toEqual([EXPECTED, count]);
  expect(values(await again.sceneFrames(), 'frame index')).toEqual(range(2 * count));
  expect(codes(files)).toContain('VIDEO_IN_PARTS');
});

test("a Cloud recording's video must be the only one, and should match its timestamps", async () => {
  const folder = writeFolder({ ...cloudFiles(), 'a.mp4': VIDEO, 'b.mp4': VIDEO });
  await expectError((await open(folder)).sceneVideo(), 'INVALID_INPUT', /a.mp4, b.mp4.*sceneVideo/);
  const scene = await (await open(folder, { sceneVideo: 'b.mp4' })).sceneVideo();
  expect([scene.frameCount, codes(scene)]).toEqual([2, ['COUNT_MISMATCH']]);
});
