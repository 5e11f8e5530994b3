export { channelMeans, crtFit } from './crt.js';
export type { FigureOptions } from './figure.js';
export { save, toPng, type PngOptions } from './save.js';
