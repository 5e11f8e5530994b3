const MAX_SHIFT = 4;
/** A shift counts where the shifted pictures clearly match, and clearly better than unshifted ones. */
const LEAST_MATCH = 0.6;
const LEAST_GAIN = 0.15;

/** Each cell against its four neighbours. This keeps edges and texture, and drops the smooth patch that is fading. */
function detail(cells: Float32Array, columns: number): Float32Array {
  return cells.map((value, i) => 4 * value - cells[i - 1] - cells[i + 1] - cells[i - columns] - cells[i + columns]);
}

/** How many cells the content of a grid has moved between two frames; 0 where no movement is evident. */
export function shiftBetween(before: Float32Array, after: Float32Array, columns: number, rows: number): number {
  const [a, b] = [detail(before, columns), detail(after, columns)];
  const match = (dx: number, dy: number): number => {
    let ab = 0,
      aa = 0,
      bb = 0,
      count = 0;
    for (let y = 1 + Math.max(0, -dy); y < rows - 1 - Math.max(0, dy); y++) {
      for (let x = 1 + Math.max(0, -dx); x < columns - 1 - Math.max(0, dx); x++, count++) {
        const i = y * columns + x,
          j = i + dy * columns + dx;
        ab += a[i] * b[j];
        aa += a[i] * a[i];
        bb += b[j] * b[j];
      }
    }
    // Few cells match by chance.
    return count >= 50 && aa * bb > 0 ? ab / Math.sqrt(aa * bb) : 0;
  };

  const shifts = [];
  for (let dy = -MAX_SHIFT; dy <= MAX_SHIFT; dy++) {
    for (let dx = -MAX_SHIFT; dx <= MAX_SHIFT; dx++) shifts.push({ length: Math.hypot(dx, dy), match: match(dx, dy) });
  }
  const best = Math.max(...shifts.map((shift) => shift.match));
  if (best < LEAST_MATCH || best < match(0, 0) + LEAST_GAIN) return 0;
  // Along a straight edge many shifts match alike, and the shortest is all that is known.
  return Math.min(...shifts.filter((shift) => shift.match > best - 0.05).map((shift) => shift.length));
}
