import { execFileSync } from 'node:child_process';
import { openAsBlob, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { serveFolder } from '../../../support/http-server.js';
import { testWithFfmpeg } from '../../../support/outside-tools.js';
import { scratchFolder } from '../../../support/scratch.js';
import { collect, hashOf, openForTest } from '../../../support/video-fixtures.js';

/** About 10 MB of noise, so that reads cross many blocks and the demuxer is suspended in mid-packet. */
function largeClip(name, codec) {
  const folder = scratchFolder();
  const source = ['-f', 'lavfi', '-i', 'color=gray:s=320x240:d=5,noise=alls=90:allf=t'];
  execFileSync('ffmpeg', ['-v', 'error', ...source, '-c:v', codec, '-q:v', '1', '-g', '10', join(folder, name)]);
  return { folder, path: join(folder, name) };
}

for (const [name, codec] of [
  ['a.mp4', 'mpeg4'],
  ['a.avi', 'mpeg4'],
  ['a.mkv', 'mpeg4'],
  ['a.wmv', 'wmv2'],
]) {
  testWithFfmpeg(`${name} reads the same from a Blob as from its path`, async () => {
    const { path } = largeClip(name, codec);
    const expected = (await collect(await openForTest(path))).map(hashOf);
    const clip = await openForTest(await openAsBlob(path));
    expect(expected).toHaveLength(125);
    expect((await collect(clip)).map(hashOf)).toEqual(expected);
    for (const index of [3, 111, 58, 0, 124]) expect(hashOf(await clip.frame(index))).toBe(expected[index]);
    expect(clip.warnings).toEqual([]);
  });
}

testWithFfmpeg('one frame of a remote MP4 needs only part of the file', async () => {
  const { folder, path } = largeClip('a.mp4', 'mpeg4');
  const server = await serveFolder(folder);
  await (await openForTest(`${server.url}a.mp4`)).frame(60);
  expect(server.bytesSent).toBeLessThan(statSync(path).size / 2);
});
