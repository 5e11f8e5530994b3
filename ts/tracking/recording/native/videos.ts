import type { Folder } from '../../../io/tree/index.js';
import type { Timing } from '../clock/timing.js';
import type { Loader } from '../model/contents.js';
import { withCheckedFrames, type VideoFiles, type VideoPart } from '../model/video-files.js';
import { missingParts, partStems, readTimes } from './parts.js';

export const SCENE_CAMERA = 'Neon Scene Camera v1';
export const EYE_CAMERA = 'Neon Sensor Module v1';

/** A camera's `.time` files with their videos. `hasFiles` says whether there is any video. */
export async function nativeVideo(
  folder: Folder,
  camera: string,
  timing: Timing,
): Promise<{ load: Loader<VideoFiles>; hasFiles: boolean } | undefined> {
  const stems = await partStems(folder, camera, ['time', 'mp4']);
  if (stems.length === 0) return undefined;
  const videos = await Promise.all(stems.map((stem) => folder.find(`${stem}.mp4`)));
  const load: Loader<VideoFiles> = async ({ signal }) => {
    const warnings = missingParts(folder, stems);
    const parts: VideoPart[] = [];
    for (const [i, stem] of stems.entries()) {
      const timestamps = await readTimes(folder, stem, warnings, signal);
      if (timestamps) parts.push({ files: videos.slice(i, i + 1).filter((file) => file !== undefined), timestamps });
      else
        warnings.push({
          code: 'PART_MISSING',
          message: `${folder.name} has no ${stem}.time, so that part of the video was left out.`,
        });
    }
    return withCheckedFrames({ name: `${camera} in ${folder.name}`, parts, exact: false, warnings }, timing);
  };
  return { load, hasFiles: videos.some(Boolean) };
}
