// What a worker offers: the whole package, but for what needs a page.
export * as calibration from '../../subpaths/calibration.js';
export * as crt from '../../subpaths/crt.js';
export * from '../../subpaths/export.js';
export * as eye from '../../subpaths/eye.js';
export * as neon from '../../subpaths/neon.js';
export * as overlay from '../../subpaths/overlay.js';
export * as plot from '../../subpaths/plot.js';
export * as sample from '../../subpaths/sample.js';
export * as surface from '../../subpaths/surface.js';
export * as video from '../../subpaths/video.js';
