// A native Neon recording in two parts, whose every frame shows its own index, and whose gaze tells it too.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { floats, nativeFiles, times } from '../../../support/recordings.js';
import { scratchFolder } from '../../../support/scratch.js';
import { range } from '../../../support/tables.js';

export const [WIDTH, HEIGHT] = [320, 240];
export const PARTS = [range(80), range(70).map((i) => 80 + i)];
export const partName = (part) => `Neon Scene Camera v1 ps${part}.mp4`;

/** Neighbouring frames' gaze is 14 pixels apart or more. */
export const gazeAt = (index) => [40 + 14 * (index % 17), 40 + 16 * Math.floor(index / 17)];

/** Part 2 begins after a pause. */
const takenMs = (index) => index * 40 + (index >= PARTS[1][0] ? 20_000 : 0);

/** Eight bars, each black or white for one bit of the index. Frames come at uneven times, as a device's do. */
export function numberedVideo(indices, { input = [], output = [], ending = 'mp4' } = {}) {
  const path = join(scratchFolder(), `video.${ending}`);
  const bars = Buffer.from(indices.flatMap((index) => range(8).map((bit) => ((index >> bit) & 1) * 255)));
  const filter = `scale=${WIDTH}:${HEIGHT}:flags=neighbor,settb=1/90000,setpts=N*3600+mod(N\\,3)*450`;
  const raw = ['-f', 'rawvideo', '-pix_fmt', 'gray', '-s', '8x1', '-i', '-'];
  const timing = ['-fps_mode', 'passthrough', '-enc_time_base:v', '1/90000'];
  const args = [
    '-v',
    'error',
    ...raw,
    ...input,
    '-vf',
    filter,
    ...timing,
    '-pix_fmt',
    'yuv420p',
    '-g',
    '12',
    ...output,
  ];
  execFileSync('ffmpeg', [...args, path], { input: bars });
  return readFileSync(path);
}

let made;

export function numberedRecording() {
  if (made) return made;
  const { 'info.json': info, 'calibration.bin': calibration } = nativeFiles();
  made = { 'info.json': Buffer.from(info), 'calibration.bin': calibration };
  PARTS.forEach((indices, i) => {
    const samples = indices.flatMap((index) => [-15, -5, 5, 15].map((ms) => [takenMs(index) + ms, gazeAt(index)]));
    made[`gaze ps${i + 1}.time`] = times(...samples.map(([ms]) => ms));
    made[`gaze ps${i + 1}.raw`] = floats(...samples.map(([, point]) => point));
    // A device lists more frames than it saves.
    const listed = [...indices.map(takenMs), ...[40, 80].map((ms) => takenMs(indices.at(-1)) + ms)];
    made[partName(i + 1).replace('.mp4', '.time')] = times(...listed);
    made[partName(i + 1)] = numberedVideo(indices, { output: ['-bf', '0'] });
  });
  return made;
}
