import type { Warning } from '../../../runtime/errors.js';
import { describeOrientation } from '../../picture/orientation.js';
import type { DecodedPicture, StreamInfo } from './codec-session.js';

/** What sets a video apart from an ordinary one. `Clip` documents these members. */
export interface VideoTraits {
  readonly pixelAspect: number;
  readonly interlaced: boolean;
  readonly videoTracks: number;
  readonly audioTracks: number;
  readonly ignoredOrientation: { readonly rotation: number; readonly mirrored: boolean } | undefined;
  readonly timesAssumed: boolean;
}

export const ORDINARY_TRAITS: VideoTraits = {
  pixelAspect: 1,
  interlaced: false,
  videoTracks: 1,
  audioTracks: 0,
  ignoredOrientation: undefined,
  timesAssumed: false,
};

/** Scaling to an even size leaves pixels this little from square, which nobody needs to be told. */
const ASPECT_TOLERANCE = 0.01;

export function traitsOf(found: { stream: StreamInfo; first: DecodedPicture; timesAssumed: boolean }): VideoTraits {
  const { stream, first, timesAssumed } = found;
  const stored = first.pixelAspect || 1;
  const asked = describeOrientation(first.orientation);
  const applied = describeOrientation(stream.orientation);
  const agree = asked.rotation === applied.rotation && asked.mirrored === applied.mirrored;
  return {
    pixelAspect: stream.orientation.transpose ? 1 / stored : stored,
    interlaced: first.interlaced,
    videoTracks: stream.videoTracks,
    audioTracks: stream.audioTracks,
    ignoredOrientation: agree ? undefined : asked,
    timesAssumed,
  };
}

/** `track` is the caller's choice, if there was one. */
export function traitWarnings(name: string, stream: StreamInfo, first: DecodedPicture, track?: number): Warning[] {
  const { pixelAspect, interlaced, videoTracks, ignoredOrientation } = traitsOf({ stream, first, timesAssumed: false });
  const warnings: Warning[] = [];
  const warn = (code: string, what: string): number => warnings.push({ code, message: `${name} ${what}.` });
  if (first.tags.hdr) {
    warn('HDR_VIDEO', "is HDR video. Its levels follow another curve than ordinary video's, and are not converted");
  }
  if (Math.abs(pixelAspect - 1) > ASPECT_TOLERANCE) {
    const shape = `has pixels that are ${pixelAspect.toFixed(3)} times as wide as high`;
    warn(
      'NON_SQUARE_PIXELS',
      `${shape}. Frames are as stored, so multiply widths by that to compare them with heights`,
    );
  }
  if (interlaced) {
    warn(
      'INTERLACED_VIDEO',
      'is interlaced: its odd and even rows were taken half a frame apart, and are left together',
    );
  }
  if (videoTracks > 1 && track === undefined) {
    const read = `the one of ${first.width}×${first.height} is read`;
    warn(
      'SEVERAL_VIDEO_TRACKS',
      `has ${videoTracks} video tracks, and ${read}. To choose, give track (--track), from 0`,
    );
  }
  if (ignoredOrientation) {
    const { rotation, mirrored } = ignoredOrientation;
    const asked = `a clockwise turn of ${rotation}°${mirrored ? ' and mirroring' : ''}`;
    warn(
      'ORIENTATION_IGNORED',
      `asks inside its stream for ${asked}, which some players apply. Its frames have not had that`,
    );
  }
  return warnings;
}
