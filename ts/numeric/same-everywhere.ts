// Engines differ in the last bit of Math.exp and Math.log. Sums, products and quotients do not, so what is made of these
// alone gives a published number the same digits in every browser and release of Node.

/** ln 2 in two parts. The first has so few bits that its product with an exponent is exact. */
const [LN2_HEAD, LN2_TAIL] = [6.9314718036912382e-1, 1.9082149292705877e-10];
/** Both series are below the last bit by then. */
const TERMS = 14;

/** The exponential, to within two units of the last place. */
export function exp(x: number): number {
  if (!(Math.abs(x) < 700)) return Math.exp(x);
  const doublings = Math.round(x / Math.LN2);
  const rest = x - doublings * LN2_HEAD - doublings * LN2_TAIL;
  let sum = 1;
  for (let n = TERMS; n > 0; n--) sum = 1 + (rest * sum) / n;
  for (let i = Math.abs(doublings); i > 0; i--) sum *= doublings > 0 ? 2 : 0.5;
  return sum;
}

/** The natural logarithm, to within three units of the last place. */
export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return Math.log(x);
  let doublings = 0;
  for (; x > Math.SQRT2; x /= 2) doublings++;
  for (; x < Math.SQRT1_2; x *= 2) doublings--;
  // ln x = 2 artanh((x - 1) / (x + 1)).
  const ratio = (x - 1) / (x + 1);
  let sum = 0;
  for (let n = TERMS; n >= 0; n--) sum = 1 / (2 * n + 1) + ratio * ratio * sum;
  return doublings * LN2_HEAD + (2 * ratio * sum + doublings * LN2_TAIL);
}
