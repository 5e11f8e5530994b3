import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import * as surface from '../../../ts/subpaths/surface.js';
import { open } from '../../../ts/subpaths/video.js';
import { Events } from '../../../ts/table/index.js';
import { RELEASE } from '../../../ts/tracking/surface/derivatives/fingerprint.js';
import { brightnessJob } from '../../../ts/tracking/surface/jobs/brightness.js';
import { expectError } from '../../support/errors.js';
import { scratchFolder } from '../../support/scratch.js';
import { codes, detectionsOf, LAYOUT, squareOf, START_NS } from '../../support/surface.js';

const events = () =>
  new Events(
    { 'timestamp [ns]': [START_NS, START_NS + 1n], name: ['=é"\n', ''], value: [NaN, 0.1] },
    { metadata: { start: START_NS } },
  );

test('a result is found again only for the same bytes and options', async () => {
  const [folder, run] = [scratchFolder(), vi.spyOn(brightnessJob, 'run')];
  const computes = async (fixture, name, options) => {
    copyFileSync(`tests/fixtures/video/${fixture}`, join(folder, name));
    const clip = await open(join(folder, name));
    run.mockClear();
    await surface.computeFrameBrightness(clip, { derivatives: join(folder, 'derivatives'), workers: 0, ...options });
    await clip.close();
    return run.mock.calls.length > 0;
  };
  expect(await computes('mpeg4.mp4', 'a.mp4')).toBe(true);
  expect(await computes('mpeg4.mp4', 'moved.mp4', { step: 1, onProgress() {} })).toBe(false);
  expect(await computes('mpeg4.mp4', 'a.mp4', { overwrite: true })).toBe(true);
  expect(await computes('mpeg4.mp4', 'a.mp4', { step: 2 })).toBe(true);
  expect(await computes('hevc-open-gop.mp4', 'a.mp4')).toBe(true);
  expect(await computes('mpeg4.mp4', 'a.mp4')).toBe(false);
});

test('homographies come back with their camera, and a changed layout is computed anew', async () => {
  const derivatives = new surface.Derivatives(scratchFolder());
  const camera = {
    cameraMatrix: [
      [900, 0, 800],
      [0, 900, 600],
      [0, 0, 1],
    ],
  };
  const markers = detectionsOf(LAYOUT.map((row) => [0, row['marker name'], squareOf(row)]));
  const onProgress = vi.fn();
  const find = (layout) => surface.findHomographies(markers, layout, { camera, derivatives, onProgress });
  const [first, again] = [await find(LAYOUT), await find(LAYOUT)];
  expect(onProgress).toHaveBeenCalledTimes(1);
  expect([again.toData(), again.camera.toJSON()]).toEqual([first.toData(), first.camera.toJSON()]);
  expect((await find(LAYOUT.slice(1))).numbers('marker count')[0]).toBe(5);
  expect(await derivatives.list()).toHaveLength(2);
});

test('any table is kept exactly; a damaged file is replaced and a newer one is refused', async () => {
  const [derivatives, compute] = [new surface.Derivatives(scratchFolder()), vi.fn(events)];
  await derivatives.remember('mine', { a: 1, b: [2n] }, compute);
  const remember = () => derivatives.remember('mine', { b: [2n], a: 1 }, compute);
  expect(await remember()).toBeInstanceOf(Events);
  expect((await remember()).toData()).toEqual(events().toData());
  expect(compute).toHaveBeenCalledTimes(1);

  const [{ path }] = await derivatives.list();
  const bytes = readFileSync(path);
  for (const damaged of [bytes.subarray(0, -3), bytes.with(-1, 7), '']) {
    writeFileSync(path, damaged);
    expect(codes(await remember())).toEqual(['DAMAGED_DERIVATIVE']);
    expect(readFileSync(path)).toEqual(bytes);
  }
  writeFileSync(path, bytes.toString('latin1').replace('derivative 1', 'derivative 2'), 'latin1');
  await expectError(remember(), 'UNSUPPORTED_FORMAT', /format version 2/);
  await expectError(derivatives.remember('../up', 1, events), 'INVALID_INPUT', /letters, digits/);
  await expectError(derivatives.remember('mine', new Map([[1, 2]]), events), 'INVALID_INPUT', /plain data/);
});

test('results are known by the version in package.json, so that a new release does not find old ones', () => {
  expect(RELEASE).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
});

test('clearing goes by name, and leaves other files alone', async () => {
  const derivatives = new surface.Derivatives(scratchFolder());
  for (const name of ['a', 'b', 'c']) await derivatives.remember(name, 0, events);
  writeFileSync(join(derivatives.path, 'a.csv'), 'mine');
  const names = async () => (await derivatives.list()).map(({ name }) => name);
  await derivatives.clear({ include: 'a' });
  expect(await names()).toEqual(['b', 'c']);
  await derivatives.clear({ exclude: ['c'] });
  expect(await names()).toEqual(['c']);
  await derivatives.clear();
  expect(readdirSync(derivatives.path)).toEqual(['a.csv']);
});
