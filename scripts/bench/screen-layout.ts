/** Six tags on a screen of 1920×1080. */
export const LAYOUT = [0, 1, 2, 3, 4, 5].map((id) => ({
  id,
  size: 160,
  x: 140 + 820 * (id % 3),
  y: id < 3 ? 140 : 940,
}));
