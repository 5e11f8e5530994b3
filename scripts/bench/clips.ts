import { execFileSync } from 'node:child_process';
import { encodeScene } from '../render-refill.js';
import { generated } from './measure.js';

const SCENE = { width: 160, height: 90, seconds: 14, release: 2, tau: 1.6 };
/** A phone's bit rate and keyframe interval. */
const PHONE = ['-preset', 'veryfast', '-b:v', '12M', '-g', '30'];

/** A refill in 14 s of 1080p H.264. */
export function phoneClip(): Promise<string> {
  const filters = 'scale=1920:1080,format=yuv420p,noise=alls=4:allf=t';
  return generated('refill-1080p-14s.mp4', (file) => encodeScene(SCENE, file, filters, ...PHONE));
}

/** The same in HEVC, as many phones record. */
export async function hevcClip(): Promise<string> {
  const encoding = '-c:v libx265 -preset ultrafast -b:v 8M -x265-params keyint=30:log-level=error'.split(' ');
  const input = ['-v', 'error', '-nostdin', '-i', await phoneClip()];
  return generated('refill-1080p-14s-hevc.mp4', (file) => execFileSync('ffmpeg', [...input, ...encoding, file]));
}

/** A refill at the end of so many minutes of 320×180 H.264. */
function smallClip(name: string, minutes: number): Promise<string> {
  const filters = `scale=320:180,format=yuv420p,tpad=start_duration=${60 * minutes - 12}:start_mode=clone,noise=alls=4:allf=t`;
  return generated(name, (file) =>
    encodeScene({ ...SCENE, seconds: 12 }, file, filters, '-preset', 'ultrafast', '-crf', '26'),
  );
}

export const longClip = (): Promise<string> => smallClip('refill-ten-minutes.mp4', 10);
export const minuteClip = (): Promise<string> => smallClip('refill-one-minute.mp4', 1);
