import type { CrtResult } from '../../../subpaths/crt.js';

/** A frame of a recording's scene video. */
export interface FrameDetail {
  /** Its place in the video, all parts counted, from 0. */
  readonly index: number;
  /** When it was taken, in nanoseconds on the recording's clock. */
  readonly timestamp: bigint;
}

/** The events that the elements raise. They bubble, and `addEventListener` knows their types anywhere in a page. */
export interface PhysiolensEventMap {
  /** From `<physiolens-crt>`: its result has changed, or is gone. */
  'physiolens-result': CustomEvent<CrtResult | null>;
  /** From `<physiolens-recording>`: a frame is on show. */
  'physiolens-frame': CustomEvent<FrameDetail>;
  /** From either: an error that it shows, which is a `PhysiolensError` unless the browser itself failed. */
  'physiolens-error': CustomEvent<Error>;
}

/** What each event carries, by its name without the prefix. */
export interface EventDetails {
  result: CrtResult | null;
  frame: FrameDetail;
  error: unknown;
}
