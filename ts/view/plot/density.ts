import type { Points } from '../../numeric/camera-model.js';

/** Values on square cells, row by row from the top left. */
export interface Grid {
  readonly values: Float64Array;
  readonly columns: number;
  readonly rows: number;
}

/** One pass of a Gaussian along the rows, with the result transposed, so that two passes do both directions. */
function blurAcross({ values, columns, rows }: Grid, kernel: Float64Array): Grid {
  const blurred = new Float64Array(values.length);
  const radius = kernel.length >> 1;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      for (let from = Math.max(column - radius, 0); from <= Math.min(column + radius, columns - 1); from++) {
        blurred[column * rows + row] += kernel[from - column + radius] * values[row * columns + from];
      }
    }
  }
  return { values: blurred, columns: rows, rows: columns };
}

/** A grid through a Gaussian whose standard deviations, across and down, are in cells. */
export function smoothed(grid: Grid, sigmas: readonly [number, number]): Grid {
  const [across, down] = sigmas.map((sigma) => {
    const radius = Math.min(Math.round(4 * sigma), Math.max(grid.columns, grid.rows));
    const bell = new Float64Array(2 * radius + 1).map((_, i) =>
      i === radius ? 1 : Math.exp(-0.5 * ((i - radius) / sigma) ** 2),
    );
    const total = bell.reduce((sum, weight) => sum + weight);
    return bell.map((weight) => weight / total);
  });
  return blurAcross(blurAcross(grid, across), down);
}

/** Counts points in cells of `step` and smooths them with a Gaussian of `sigma`. Points outside the picture do not count. */
export function density({ x, y }: Points, size: readonly number[], step: number, sigma: number): Grid {
  const [columns, rows] = size.map((length) => Math.ceil(length / step));
  const values = new Float64Array(columns * rows);
  for (let i = 0; i < x.length; i++) {
    if (x[i] >= 0 && x[i] < size[0] && y[i] >= 0 && y[i] < size[1])
      values[Math.floor(y[i] / step) * columns + Math.floor(x[i] / step)]++;
  }
  return smoothed({ values, columns, rows }, [sigma / step, sigma / step]);
}
