export { Camera, listCameras, openCamera, type CameraDevice, type CameraOptions } from './camera.js';
export { frames, type LiveFramesOptions } from './live-frames.js';
export { measure, type LiveMeasurement, type LiveOptions, type LiveSample } from './measure.js';
