import type { ColorMatrix, ColorOptions } from '../../media/picture/colour.js';
import { WebFrameCopier } from '../../media/picture/web-frame.js';
import type { TimedFrame } from '../scene/from-frames.js';

/** A track's frames, by whichever means the browser has. */
export interface FrameFeed {
  /** Good until the next call; `undefined` once the track has ended. */
  next(): Promise<TimedFrame | undefined>;
  close(): void;
}

type TrackProcessor = new (init: { track: MediaStreamTrack; maxBufferSize: number }) => {
  readable: ReadableStream<VideoFrame>;
};

/** Enough to ride out a busy page, and few enough that a camera with a small pool of buffers goes on. */
const BUFFERED_FRAMES = 4;

const MATRICES: Partial<Record<string, ColorMatrix>> = {
  bt709: 'bt709',
  bt470bg: 'bt601',
  smpte170m: 'bt601',
  'bt2020-ncl': 'bt2020',
};

function colorOf({ matrix, fullRange }: VideoColorSpace): ColorOptions {
  return { colorMatrix: MATRICES[matrix ?? ''], colorRange: fullRange ? 'full' : undefined };
}

/** Reads pictures back as RGBA. */
function canvasReader(): (image: CanvasImageSource, width: number, height: number, time: number) => TimedFrame {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  return (image, width, height, time) => {
    if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
    context.drawImage(image, 0, 0, width, height);
    return { width, height, data: context.getImageData(0, 0, width, height).data, time };
  };
}

/** Every frame, with the camera's own samples. */
function processorFeed(Processor: TrackProcessor, track: MediaStreamTrack): FrameFeed {
  // Closing a processor can end its track, which is the caller's.
  const own = track.clone();
  const reader = new Processor({ track: own, maxBufferSize: BUFFERED_FRAMES }).readable.getReader();
  const [copier, viaCanvas] = [new WebFrameCopier(), canvasReader()];
  return {
    async next() {
      const { value: frame } = await reader.read();
      if (!frame) return undefined;
      try {
        const time = frame.timestamp / 1e6;
        // An ROI refers to the picture as displayed, and a phone's frames may carry a turn.
        const { rotation, flip } = frame as { rotation?: number; flip?: boolean };
        const pixels = rotation || flip ? undefined : await copier.copy(frame);
        if (pixels?.width !== frame.displayWidth || pixels.height !== frame.displayHeight) {
          return viaCanvas(frame, frame.displayWidth, frame.displayHeight, time);
        }
        return { ...pixels, ...colorOf(frame.colorSpace), time };
      } finally {
        frame.close();
      }
    },
    close() {
      reader.cancel().catch(() => undefined);
      own.stop();
    },
  };
}

/** The frames that a video element presents, while the page is visible. */
function elementFeed(track: MediaStreamTrack): FrameFeed {
  const video: HTMLVideoElement = Object.assign(document.createElement('video'), {
    muted: true,
    playsInline: true,
    srcObject: new MediaStream([track]),
  });
  const viaCanvas = canvasReader();
  const playing = video.play();
  playing.catch(() => undefined);
  const presented = (): Promise<VideoFrameCallbackMetadata> =>
    new Promise((resolve) => video.requestVideoFrameCallback((_now, metadata) => resolve(metadata)));
  let clock: ((metadata: VideoFrameCallbackMetadata) => number) | undefined;
  return {
    async next() {
      await playing;
      const earlier = clock ? undefined : await presented();
      const metadata = await presented();
      // Not every browser gives a stream's frames their own times. One clock serves throughout.
      clock ??=
        metadata.mediaTime > (earlier?.mediaTime ?? 0)
          ? ({ mediaTime }) => mediaTime
          : metadata.captureTime
            ? ({ captureTime = NaN }) => captureTime / 1000
            : ({ presentationTime }) => presentationTime / 1000;
      return viaCanvas(video, video.videoWidth, video.videoHeight, clock(metadata));
    },
    close() {
      video.srcObject = null;
    },
  };
}

export function openFeed(track: MediaStreamTrack): FrameFeed {
  const { MediaStreamTrackProcessor } = globalThis as { MediaStreamTrackProcessor?: TrackProcessor };
  return MediaStreamTrackProcessor ? processorFeed(MediaStreamTrackProcessor, track) : elementFeed(track);
}
