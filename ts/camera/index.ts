export { CameraModel, type CameraParameters, type Points } from './camera-model.js';
