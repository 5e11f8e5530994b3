import { flag, input, number } from '../shapes.js';

export const SmoothingSettings = input(
  { initialVariance: number, processNoise: number, measurementVariance: number, gate: number, bidirectional: flag },
  { name: 'smoothing::Settings', header: 'smoothing/kalman.h' },
);
