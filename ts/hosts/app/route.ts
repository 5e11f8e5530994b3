// Which tool a drop is for.
import { isVideoName } from '../../media/video/file-names.js';
import { baseName } from '../ui/parts/controls.js';
import { sideKindOf } from '../ui/recording/side-files.js';

export type Tool = 'crt' | 'recording';

const REFILL = /\.(npz|csv|tsv|txt|xlsx)$/i;
/** The names that Pupil Labs' devices and Pupil Cloud give to videos. */
const TRACKER_VIDEO =
  /^(Neon (Scene Camera|Sensor Module)|PI (world|left|right)) |^(world|scene|eye[01])(_\d+)?\.|^[\da-f]{8}_[\d.]+-[\d.]+\.mp4$/i;
const OF_A_RECORDING =
  /\.(zip|pldata|raw|time)$|^(info\.(player\.)?json|(export_)?info\.csv|enrichment_info\.txt|(gaze|pupil)(_positions.*)?\.csv|(fixations|blinks|saccades|imu|3d_eye_states|world_timestamps)\.csv)$/i;

/** The tool, with the files that it is to take. */
export async function route(dropped: readonly File[]): Promise<{ tool: Tool; files: File[] }> {
  const files = dropped.filter(({ name }) => !baseName(name).startsWith('.'));
  if (files.length === 0) throw new Error('There is no file in what was dropped.');
  const named = (pattern: RegExp): File[] => files.filter(({ name }) => pattern.test(baseName(name)));
  if (named(OF_A_RECORDING).length > 0) return { tool: 'recording', files };

  const videos = files.filter(({ name }) => isVideoName(name));
  const stray = videos.find(({ name }) => TRACKER_VIDEO.test(baseName(name)));
  if (stray)
    throw new Error(
      `${stray.name} is an eye tracker's video, which needs the gaze and timestamps beside it. Drop the recording's ` +
        'whole folder or zip. If it does show a refill, choose it with "Open a file".',
    );
  // A folder of videos may hold notes and photographs too.
  if (videos.length > 0) return { tool: 'crt', files: [...videos, ...named(/\.npz$/i)] };
  if ((await Promise.all(files.map(sideKindOf))).every(Boolean)) return { tool: 'recording', files };
  const traces = named(REFILL);
  if (traces.length > 0) return { tool: 'crt', files: traces };
  return { tool: files.length === 1 ? 'crt' : 'recording', files };
}
