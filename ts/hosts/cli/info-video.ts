import type { Clip } from '../../subpaths/video.js';
import { rounded, type Summary } from './info-table.js';

/** How many keyframes are decoded in search of a change of size. */
const SAMPLED_KEYFRAMES = 24;

/** The sizes that frames have, in order. A size can change only at a keyframe, and some are decoded to see. */
export async function frameSizes(clip: Clip, signal: AbortSignal): Promise<string[]> {
  const { keyframes } = clip;
  const every = Math.ceil(keyframes.length / SAMPLED_KEYFRAMES);
  const sizes = new Set([`${clip.width}×${clip.height}`]);
  for (const start of keyframes.filter((_, i) => i % every === 0 || i === keyframes.length - 1)) {
    for await (const { width, height } of clip.frames({ start, stop: start + 1, signal }))
      sizes.add(`${width}×${height}`);
  }
  return [...sizes];
}

const turnText = ({ rotation, mirrored }: { rotation: number; mirrored: boolean }): string =>
  [rotation && `turned by ${rotation}°`, mirrored && 'mirrored'].filter(Boolean).join(' and ');

export function clipSummary(clip: Clip, sizes = [`${clip.width}×${clip.height}`]): Summary {
  const { codec, width, height, rotation, mirrored, frameCount, frameRate, duration, timesAssumed } = clip;
  const { container, format, colorMatrix, colorRange } = clip;
  const { pixelAspect, interlaced, videoTracks, audioTracks, ignoredOrientation } = clip;
  const turn = turnText(clip);
  const parts = [
    `${frameCount} frames`,
    `${sizes.join(' then ')}${turn && ` (${turn})`}`,
    `${rounded(duration, 2)} s`,
    `${rounded(frameRate, 2)} Hz${timesAssumed ? ' (assumed)' : ''}`,
    codec,
    interlaced && 'interlaced',
    pixelAspect !== 1 && `pixel aspect ${rounded(pixelAspect, 3)}`,
    videoTracks > 1 && `${videoTracks} video tracks`,
    audioTracks > 0 && `${audioTracks} sound track${audioTracks > 1 ? 's' : ''}`,
    ignoredOrientation && `orientation message not applied (${turnText(ignoredOrientation) || 'upright'})`,
  ];
  return {
    facts: {
      ...{ codec, width, height, rotation, mirrored, frameCount, frameRate, durationS: duration, timesAssumed },
      ...{ container, format, colorMatrix, colorRange },
      ...{ sizes, pixelAspect, interlaced, videoTracks, audioTracks, ignoredOrientation },
    },
    line: parts.filter(Boolean).join(', '),
    warnings: clip.warnings,
  };
}
