// Generated from scripts/records/descriptions/smoothing.ts by "npm run records". Do not edit.

export interface SmoothingSettings {
  readonly initialVariance: number;
  readonly processNoise: number;
  readonly measurementVariance: number;
  readonly gate: number;
  readonly bidirectional: boolean;
}

export function writeSmoothingSettings(value: SmoothingSettings, out: number[] = []): number[] {
  out.push(value.initialVariance);
  out.push(value.processNoise);
  out.push(value.measurementVariance);
  out.push(value.gate);
  out.push(Number(value.bidirectional));
  return out;
}
