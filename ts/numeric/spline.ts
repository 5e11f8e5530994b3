// Interpolating B-splines with the knots of SciPy's make_interp_spline, which interp1d uses. The method is in de Boor,
// A Practical Guide to Splines: the basis by its recurrence (chapter X), and the banded collocation system, which is
// totally positive and so needs no pivoting (chapter XIII).

/** Odd degrees are not-a-knot. The quadratic has its knots between the samples, without the first and the last. */
function knotsFor(x: Float64Array, degree: number): Float64Array {
  const knots = new Float64Array(x.length + degree + 1).fill(x[0], 0, degree + 1).fill(x[x.length - 1], x.length);
  for (let i = degree + 1; i < x.length; i++)
    knots[i] = degree === 2 ? (x[i - 2] + x[i - 1]) / 2 : x[i - (degree + 1) / 2];
  return knots;
}

/** For each of the rising points, the first basis function that is not zero there, and the values from that one on. */
function basisAt(
  knots: Float64Array,
  degree: number,
  points: Float64Array,
): { first: Int32Array; values: Float64Array } {
  const first = new Int32Array(points.length);
  const values = new Float64Array((degree + 1) * points.length);
  for (let i = 0, span = degree; i < points.length; i++) {
    const [x, row] = [points[i], i * (degree + 1)];
    while (span < knots.length - degree - 2 && knots[span + 1] <= x) span++;
    first[i] = span - degree;
    values[row] = 1;
    for (let order = 1; order <= degree; order++) {
      let carried = 0;
      for (let j = 0; j < order; j++) {
        const right = knots[span + j + 1] - x;
        const left = x - knots[span + j + 1 - order];
        const share = values[row + j] / (right + left);
        values[row + j] = carried + right * share;
        carried = left * share;
      }
      values[row + order] = carried;
    }
  }
  return { first, values };
}

/** The collocation matrix's LU factors. Entry (row, column) is at `2 * degree * row + column + degree`. */
function factorise(knots: Float64Array, degree: number, x: Float64Array): Float64Array {
  const { first, values } = basisAt(knots, degree, x);
  const band = new Float64Array((2 * degree + 1) * x.length);
  for (let row = 0; row < x.length; row++) {
    const here = 2 * degree * row + degree;
    for (let j = 0; j <= degree; j++) band[here + first[row] + j] = values[row * (degree + 1) + j];
    for (let pivot = first[row]; pivot < row; pivot++) {
      const there = 2 * degree * pivot + degree;
      const factor = (band[here + pivot] /= band[there + pivot]);
      for (let column = pivot + 1; column <= pivot + degree; column++)
        band[here + column] -= factor * band[there + column];
    }
  }
  return band;
}

/**
 * Prepares to carry values from the strictly rising `x` to the rising `points` within it, so that the work is shared by
 * all columns. With too few samples for the degree, it is lowered; there must be two.
 */
export function splineThrough(
  x: Float64Array,
  wantedDegree: 2 | 3,
  points: Float64Array,
): (y: Float64Array) => Float64Array {
  const degree = Math.min(wantedDegree, x.length - 1);
  const knots = knotsFor(x, degree);
  const band = factorise(knots, degree, x);
  const { first, values } = basisAt(knots, degree, points);
  return (y) => {
    const c = y.slice();
    for (let row = 0; row < c.length; row++) {
      const here = 2 * degree * row + degree;
      for (let column = Math.max(row - degree, 0); column < row; column++) c[row] -= band[here + column] * c[column];
    }
    for (let row = c.length - 1; row >= 0; row--) {
      const here = 2 * degree * row + degree;
      for (let column = Math.min(row + degree, c.length - 1); column > row; column--)
        c[row] -= band[here + column] * c[column];
      c[row] /= band[here + row];
    }
    const result = new Float64Array(points.length);
    for (let i = 0; i < result.length; i++) {
      for (let j = 0; j <= degree; j++) result[i] += values[i * (degree + 1) + j] * c[first[i] + j];
    }
    return result;
  };
}
