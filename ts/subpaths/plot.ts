export { channelMeans, crtFit } from '../view/plot/crt.js';
export { distribution, type DistributionOptions, type GazeTables } from '../view/plot/distribution.js';
export { epochs, type EpochsPlotOptions } from '../view/plot/epochs.js';
export { coordinateSystem, frame, type FramePlotOptions } from '../view/plot/frame.js';
export { stream, type StreamPlotOptions } from '../view/plot/stream.js';
export type { FigureOptions } from '../view/plot/figure-options.js';
export { save, toPng, type PngOptions } from '../view/plot/save.js';
export { markerLayout, markerSheets, type MarkerLayoutOptions, type MarkerSheetOptions } from '../view/plot/markers.js';
export { surfaceHeatmap, type SurfaceHeatmapOptions } from '../view/plot/surface.js';
