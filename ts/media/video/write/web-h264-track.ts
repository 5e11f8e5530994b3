import { canEncodeVideo, Quality, VideoSample, VideoSampleSource } from 'mediabunny';
import { attempt, COLOR_SPACE, startMp4 } from './h264-file.js';
import { TICKS_PER_SECOND, type Track, type TrackSettings } from './track.js';

const KEYFRAME_INTERVAL_S = 1;

/** H.264 through WebCodecs; `undefined` where that cannot encode frames of this size. */
export async function open({
  width,
  height,
  quality: percent,
  pixelAspect,
  file,
}: TrackSettings): Promise<Track | undefined> {
  const quality = new Quality(percent / 100);
  if (!(await canEncodeVideo('avc', { width, height, quality }).catch(() => false))) return undefined;

  const source = new VideoSampleSource({ codec: 'avc', quality, keyFrameInterval: KEYFRAME_INTERVAL_S });
  return {
    ...(await startMp4(file, source)),
    codec: 'h264',
    add: (pixels, ticks, durationTicks) =>
      attempt(async () => {
        const [timestamp, duration] = [ticks / TICKS_PER_SECOND, durationTicks / TICKS_PER_SECOND];
        const sample = new VideoSample(pixels, {
          format: 'I420',
          codedWidth: width,
          codedHeight: height,
          displayWidth: Math.max(1, Math.round(width * pixelAspect)),
          displayHeight: height,
          timestamp,
          duration,
          colorSpace: COLOR_SPACE,
        });
        await source.add(sample).finally(() => sample.close());
      }),
  };
}
