/**
 * Fifteen seconds at 30 samples a second, falling from the first, like a real refill: a fast and a slow part, a pulse,
 * and repeatable scatter.
 */
export function refillTrace(samplesPerSecond = 30): { times: Float64Array; values: Float64Array } {
  const times = new Float64Array(15 * samplesPerSecond).map((_, i) => i / samplesPerSecond);
  const values = times.map(
    (t, i) => 120 + 20 * Math.exp(-t / 1.5) + 3 * Math.exp(-t / 9) + 0.15 * Math.sin(7 * t) + 0.1 * Math.sin(i * i),
  );
  return { times, values };
}
