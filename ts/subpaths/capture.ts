export { Camera, listCameras, openCamera, type CameraDevice, type CameraOptions } from '../crt/capture/camera.js';
export { frames, type LiveFramesOptions } from '../crt/capture/live-frames.js';
export { measure, type LiveMeasurement, type LiveOptions, type LiveSample } from '../crt/capture/measure.js';
