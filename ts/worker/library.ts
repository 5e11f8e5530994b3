// What a worker offers: the whole package, but for what needs a page.
export * as calibration from '../calibration/index.js';
export * as crt from '../crt/index.js';
export * from '../export/index.js';
export * as eye from '../eye/index.js';
export * as neon from '../neon/index.js';
export * as overlay from '../overlay/index.js';
export * as plot from '../plot/index.js';
export * as surface from '../surface/index.js';
export * as video from '../video/index.js';
