// Arithmetic on 3×3 matrices that map a plane. They are fitted in C++, by cpp/homography.

/** Nine numbers, row by row, whose third coordinate is positive for points in front of the camera. */
export type Homography = readonly number[];

type Point = readonly [x: number, y: number];

/** `NaN` beyond the horizon. */
export function project(h: Homography, [x, y]: Point): Point {
  const w = h[6] * x + h[7] * y + h[8];
  return w > 0 ? [(h[0] * x + h[1] * y + h[2]) / w, (h[3] * x + h[4] * y + h[5]) / w] : [NaN, NaN];
}

export const determinant = ([a, b, c, d, e, f, g, h, i]: Homography): number =>
  a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);

/** Not finite where the matrix has none. */
export function inverse(matrix: Homography): Homography {
  const [a, b, c, d, e, f, g, h, i] = matrix;
  const scale = determinant(matrix);
  // prettier-ignore
  return [
    e * i - f * h, c * h - b * i, b * f - c * e,
    f * g - d * i, a * i - c * g, c * d - a * f,
    d * h - e * g, b * g - a * h, a * e - b * d,
  ].map((cofactor) => cofactor / scale);
}
