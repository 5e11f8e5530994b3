export { Clip, type FramesOptions } from './clip.js';
export type { ColorMatrix, ColorOptions, ColorRange } from './colour.js';
export { Frame } from './frame.js';
export { frameMean, type Rgb } from './mean.js';
export { open, type OpenOptions } from './open.js';
export type { Picture, PictureInput, Plane } from './picture.js';
export type { PixelFormat } from './pixel-formats.js';
export type { Roi } from './region.js';
