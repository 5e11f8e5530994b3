export { channelMeans, crtFit } from './crt.js';
export { distribution, type DistributionOptions, type GazeTables } from './distribution.js';
export { epochs, type EpochsPlotOptions } from './epochs.js';
export { coordinateSystem, frame, type FramePlotOptions } from './frame.js';
export { stream, type StreamPlotOptions } from './stream.js';
export type { FigureOptions } from './figure-options.js';
export { save, toPng, type PngOptions } from './save.js';
export { markerLayout, markerSheets, type MarkerLayoutOptions, type MarkerSheetOptions } from './markers.js';
export { surfaceHeatmap, type SurfaceHeatmapOptions } from './surface.js';
