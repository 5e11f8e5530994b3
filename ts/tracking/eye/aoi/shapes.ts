/** The least and greatest x and y of a shape. */
export interface Box {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** One shape of an area of interest, as plain data. Shapes that share a name are one area. */
export type Aoi = { readonly name: string } & (
  | ({ readonly shape: 'rectangle' | 'ellipse' } & Box)
  | { readonly shape: 'polygon'; readonly points: readonly (readonly [number, number])[] }
);

/** Rectangles and polygons hold their lower edges and not their upper ones, so that tiles share no point. */
export function contains(aoi: Aoi, x: number, y: number): boolean {
  if (aoi.shape === 'polygon') {
    let inside = false;
    aoi.points.forEach(([ax, ay], i, points) => {
      const [bx, by] = points[(i + 1) % points.length];
      if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) inside = !inside;
    });
    return inside;
  }
  const { minX, minY, maxX, maxY } = aoi;
  if (aoi.shape === 'rectangle') return x >= minX && x < maxX && y >= minY && y < maxY;
  return ((2 * x - minX - maxX) / (maxX - minX)) ** 2 + ((2 * y - minY - maxY) / (maxY - minY)) ** 2 <= 1;
}

/** The area that a shape covers. */
export function sizeOf(aoi: Aoi): number {
  if (aoi.shape !== 'polygon')
    return (aoi.maxX - aoi.minX) * (aoi.maxY - aoi.minY) * (aoi.shape === 'ellipse' ? Math.PI / 4 : 1);
  const twice = aoi.points.reduce((sum, [x, y], i, points) => {
    const [nextX, nextY] = points[(i + 1) % points.length];
    return sum + x * nextY - nextX * y;
  }, 0);
  return Math.abs(twice) / 2;
}
