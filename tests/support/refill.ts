import { seededRandom } from './random.js';

/** A press that is released at `release` seconds, and a refill with the time constant `tau`, at 30 samples a second. */
export function refill({ tau = 1.5, release = 2, seconds = 12, noise = 0.05, seed = 1 } = {}) {
  const { normal } = seededRandom(seed);
  const times = Array.from({ length: 30 * seconds }, (_, i) => i / 30);
  const values = times.map((t) => (t < release ? 90 : 120 + 25 * Math.exp((release - t) / tau)) + noise * normal());
  return { times, values };
}
