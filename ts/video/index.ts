export { Clip, type FramesOptions } from './clip.js';
export type { ColorMatrix, ColorOptions, ColorRange } from './colour.js';
export { Frame, type FramePlace } from './frame.js';
export { frameMean, type Rgb } from './mean.js';
export { open, type OpenOptions } from './open.js';
export type { Picture, PictureInput, Plane } from './picture.js';
export type { PixelFormat } from './pixel-formats.js';
export type { Roi } from './region.js';

export type { RoiStyle } from '../drawing/roi.js';
export type { ImageFormat, ImageOptions } from '../image/image-file.js';
export type { Block, IndexedBlock } from '../slicing/block.js';
export type { Axis, Selection, Selector, Slice } from '../slicing/selection.js';
export { VideoView, type IterationOptions, type ReadOptions } from '../slicing/view.js';
export type { VideoCodec } from '../writing/track.js';
export { encode, save, type FrameSource, type TimedPicture, type WriteOptions } from '../writing/write.js';
export { VideoWriter, type EncodedVideo, type EncodingOptions, type WrittenVideo } from '../writing/writer.js';
