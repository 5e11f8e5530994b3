// Generated from scripts/records/descriptions/drawing.ts by "npm run records". Do not edit.

export interface Coat {
  readonly lineWidth: number;
  readonly opacity: number;
  readonly levels: readonly number[];
  readonly segmentCount: number;
}

export function writeCoat(value: Coat, out: number[] = []): number[] {
  out.push(value.lineWidth);
  out.push(value.opacity);
  for (let i = 0; i < 3; i++) out.push(value.levels[i]);
  out.push(value.segmentCount);
  return out;
}

export interface PaintTarget {
  readonly first: number;
  readonly stride: number;
  readonly step: number;
  readonly shift: number;
}

export function writePaintTarget(value: PaintTarget, out: number[] = []): number[] {
  out.push(value.first);
  out.push(value.stride);
  out.push(value.step);
  out.push(value.shift);
  return out;
}

export interface Painting {
  readonly width: number;
  readonly height: number;
  readonly targets: readonly PaintTarget[];
  readonly coats: readonly Coat[];
}

export function writePainting(value: Painting, out: number[] = []): number[] {
  out.push(value.width);
  out.push(value.height);
  for (let i = 0; i < 3; i++) writePaintTarget(value.targets[i], out);
  out.push(value.coats.length);
  for (const item of value.coats) writeCoat(item, out);
  return out;
}
