import { execFileSync } from 'node:child_process';
import { save } from '../../../ts/subpaths/video.js';
import { neonCamera } from '../../neon-camera.js';
import { clutter, drawPoster, lookingAround, POSTER, wallFrames } from '../../render-wall.js';
import { generated, ownProcess, runBaseline, speedRow, type Row } from '../measure.js';

const poster = await drawPoster(clutter(1, [0, 0, POSTER.width, POSTER.height], 150));

/** Five seconds of turns of 45° a second with motion blur, encoded as Neon's scene video is. */
async function renderPoster(path: string): Promise<void> {
  const scene = {
    camera: neonCamera(1),
    frameCount: 150,
    poster: () => poster,
    head: lookingAround(45),
    exposureMs: 25,
  };
  const source = await generated('poster-source.mp4', (to) => save(wallFrames(scene), to, { quality: 95 }));
  const encoding = ['-c:v', 'libx264', '-profile:v', 'baseline', '-preset', 'veryfast', '-b:v', '5M', '-g', '30'];
  execFileSync('ffmpeg', ['-v', 'error', '-i', source, ...encoding, path]);
}

/** Both sides count processor time over many seconds, so one round is enough. */
export default async function picture(): Promise<Row[]> {
  const files = [
    await generated('poster.mp4', renderPoster),
    await generated('poster.png', (path) => poster.save(path)),
  ];
  const ours = (await ownProcess('picture'))(...files);
  const theirs = runBaseline('picture', ...files);
  const job = `A poster in ${ours.frames} frames of 1600×1200, CPU time on one thread, against OpenCV's SIFT and RANSAC on each`;
  return [
    speedRow(job, ours.ms, theirs.ms, 5),
    {
      job: 'Frames in which it is located',
      ours: String(ours.located),
      baseline: String(theirs.located),
      result: `${((100 * ours.located) / ours.frames).toFixed(0)}%`,
      targets: [{ text: '≥ 95%', met: ours.located >= 0.95 * ours.frames }],
    },
  ];
}
