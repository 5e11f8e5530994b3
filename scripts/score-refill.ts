// Scores the automatic measurement on videos of known truth: npx tsx scripts/score-refill.ts FOLDER...
// Beside each NAME.mp4 lies NAME.json, whose "tau" is the time constant in seconds, or null where nothing refills.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crt, PhysiolensError } from 'physiolens';

interface Score {
  readonly tau: number | null;
  /** As a share of the truth; `undefined` for a refusal. */
  readonly error?: number;
  readonly covered?: boolean;
  readonly codes: readonly string[];
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

async function score(path: string): Promise<Score> {
  const { tau } = JSON.parse(readFileSync(path, 'utf8')) as { tau: number | null };
  try {
    const options = { roi: 'auto', method: 'stable', workers: 0 } as const;
    const { pCRT, interval, warnings } = await crt.fromVideo(path.replace(/json$/, 'mp4'), options);
    const [low, high] = interval.map((end) => end / (tau ?? NaN) - 1);
    const [error, codes] = [pCRT / (tau ?? 0) - 1, warnings.map(({ code }) => code)];
    console.log(path, tau, percent(error), `(${percent(low)} to ${percent(high)})`, ...codes);
    return { tau, error, covered: low <= 0 && high >= 0, codes };
  } catch (error) {
    if (!(error instanceof PhysiolensError) || error.code !== 'FIT_REJECTED') throw error;
    console.log(path, tau, 'refused:', error.message);
    return { tau, codes: [] };
  }
}

const scores: Score[] = [];
for (const folder of process.argv.slice(2)) {
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.json'))) {
    scores.push(await score(join(folder, name)));
  }
}
const answers = scores.filter(({ error }) => error !== undefined);
const errors = answers.map(({ error = 0 }) => Math.abs(error)).sort((a, b) => a - b);
const isRight = ({ tau, error }: Score): boolean => (tau === null ? error === undefined : Math.abs(error ?? 1) <= 0.1);
console.table({
  videos: scores.length,
  'within 10%, or rightly refused': scores.filter(isRight).length,
  answers: answers.length,
  'median error': percent(errors[errors.length >> 1]),
  'over 15% wrong with no warning': answers.filter(
    ({ error = 0, codes }) => Math.abs(error) > 0.15 && codes.length === 0,
  ).length,
  'intervals that hold the truth': answers.filter(({ covered }) => covered).length,
});
