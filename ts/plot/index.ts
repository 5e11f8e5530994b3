export { channelMeans, crtFit } from './crt.js';
export type { FigureOptions } from './figure.js';
export { save, toPng, type PngOptions } from './save.js';
export { markerLayout, markerSheets, type MarkerLayoutOptions, type MarkerSheetOptions } from './markers.js';
export { surfaceHeatmap, type SurfaceHeatmapOptions } from './surface.js';
