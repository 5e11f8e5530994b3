import { execFileSync } from 'node:child_process';

/** A video's stream as ffprobe describes it, with the `times` of the frames that it decodes. */
export function ffprobe(path) {
  const args = ['-v', 'error', '-select_streams', 'v', '-show_entries', 'stream:frame=pts_time', '-of', 'json', path];
  const { streams, frames } = JSON.parse(execFileSync('ffprobe', args, { encoding: 'utf8' }));
  return { ...streams[0], times: frames.map((frame) => Number(frame.pts_time)) };
}

/** The largest difference between two lists of times, in seconds; infinite where their lengths differ. */
export function worstTimeError(times, expected) {
  return times.length === expected.length
    ? Math.max(...times.map((time, i) => Math.abs(time - expected[i])))
    : Infinity;
}
