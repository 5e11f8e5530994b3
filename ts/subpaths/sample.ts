export { refillVideo } from '../crt/sample/refill.js';
export { markerPhoto, type MarkerPhotoOptions } from '../media/calibration/sample.js';
export { recording } from '../tracking/sample/recording.js';
