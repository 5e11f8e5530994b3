// A plane with red-dot markers, rendered from known geometry: for the tests and the pictures in the docs.

type Point = readonly [number, number];
type Colour = readonly [number, number, number];

export interface MarkerScene {
  readonly width: number;
  readonly height: number;
  /** The point of the plane that a pixel shows. */
  readonly toWorld: (x: number, y: number) => Point;
  readonly markers: readonly Point[];
  /** The side of a marker's square, in world units. */
  readonly side: number;
  /** The colour of the plane outside the markers. */
  readonly backdrop: (x: number, y: number) => Colour;
  /** Added to each sample. */
  readonly noise?: () => number;
}

const PAPER: Colour = [235, 232, 225];
const INK: Colour = [205, 35, 40];
const SUBSAMPLES = 5;

/** RGB, anti-aliased, under light that falls off by a quarter from left to right. */
export function renderMarkerScene({ width, height, toWorld, markers, side, backdrop, noise = () => 0 }: MarkerScene): {
  format: 'RGB';
  width: number;
  height: number;
  data: Uint8ClampedArray;
} {
  const colourAt = ([x, y]: Point): Colour => {
    const marker = markers.find(([mx, my]) => Math.abs(x - mx) < side / 2 && Math.abs(y - my) < side / 2);
    return !marker ? backdrop(x, y) : Math.hypot(x - marker[0], y - marker[1]) < side / 4 ? INK : PAPER;
  };
  const data = new Uint8ClampedArray(3 * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [wx, wy] = toWorld(x, y);
      const n = markers.some(([mx, my]) => Math.abs(wx - mx) < side && Math.abs(wy - my) < side) ? SUBSAMPLES : 1;
      const sum = [0, 0, 0];
      for (let i = 0; i < n * n; i++) {
        const colour = colourAt(toWorld(x + ((i % n) + 0.5) / n - 0.5, y + (Math.floor(i / n) + 0.5) / n - 0.5));
        for (let c = 0; c < 3; c++) sum[c] += colour[c];
      }
      for (const level of sum) data[at++] = (level / (n * n)) * (1 - x / width / 4) + noise();
    }
  }
  return { format: 'RGB', width, height, data };
}
