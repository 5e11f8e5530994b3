export { Clip } from '../media/video/clip.js';
export type { FramesOptions } from '../media/video/read/open-video.js';
export type { ColorMatrix, ColorOptions, ColorRange } from '../media/picture/colour.js';
export { Frame, type FramePlace } from '../media/video/read/frame.js';
export type { Decoder } from '../media/video/read/frame-reader.js';
export { frameMean, type Rgb } from '../media/picture/mean.js';
export { open, type OpenOptions } from '../media/video/open.js';
export type { Picture, PictureInput, Plane } from '../media/picture/picture.js';
export type { PixelFormat } from '../media/picture/pixel-formats.js';
export type { Roi } from '../media/picture/region.js';

export type { RoiStyle } from '../media/drawing/roi.js';
export type { ImageFormat, ImageOptions } from '../media/picture/image-file.js';
export type { Block, IndexedBlock } from '../media/video/slice/block.js';
export type { Axis, Selection, Selector, Slice, SpanSelection } from '../media/video/slice/selection.js';
export type { FrameSpan } from '../media/video/slice/span.js';
export { VideoView, type IterationOptions, type ReadOptions } from '../media/video/slice/view.js';
export type { VideoCodec } from '../media/video/write/track.js';
export { encode, save, type FrameSource, type TimedPicture, type WriteOptions } from '../media/video/write/write.js';
export {
  VideoWriter,
  type EncodedVideo,
  type EncodingOptions,
  type WrittenVideo,
} from '../media/video/write/writer.js';
