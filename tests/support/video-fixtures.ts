import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { open } from '../../ts/subpaths/video.js';

export const VIDEO_FOLDER = 'tests/fixtures/video';
export const videoPath = (name) => `${VIDEO_FOLDER}/${name}`;

/** For each clip, the `times` and frame `hashes` that ffmpeg gives. */
export const EXPECTED = JSON.parse(readFileSync(videoPath('expected.json'), 'utf8'));

export function hashOf(frame) {
  const hash = createHash('md5');
  for (const { data } of frame.planes) hash.update(data);
  return hash.digest('hex').slice(0, 8);
}

/** Opens a clip until the current test ends. */
export async function openForTest(source, options?) {
  const clip = await open(source, options);
  onTestFinished(() => clip.close());
  return clip;
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}
