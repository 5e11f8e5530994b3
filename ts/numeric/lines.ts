/** Straight lines through at least one point, at rising times; level beyond the ends. */
export function linesThrough(times: Float64Array, values: Float64Array, at: Float64Array): Float64Array {
  let row = 0;
  return at.map((time) => {
    while (times[row + 1] <= time) row++;
    if (time <= times[row] || row === times.length - 1) return values[row];
    return values[row] + ((values[row + 1] - values[row]) * (time - times[row])) / (times[row + 1] - times[row]);
  });
}
