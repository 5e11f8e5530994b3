// Prints the manual's tables of how well each fixation method agrees with Pupil Labs' fixations and with human coders.
//   npx tsx scripts/fixation-agreement.ts [FOLDER OF REAL DATA]
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { eye, neon } from '../ts/index.js';
import { runsOf } from '../ts/tracking/eye/series.js';
import { compare, pooled, scores, spansIn, type Counts } from './fixation-scores.js';

const root = process.argv.at(2) ?? process.env.PHYSIOLENS_DATA ?? '../shared/data';
const FIXATION_LABEL = 1;

const METHODS: Record<string, eye.RecordingFixationOptions> = {
  adaptive: {},
  'adaptive, IMU': { headMotion: 'imu' },
  'adaptive, video': { headMotion: 'video' },
  ivt: { method: 'ivt' },
  idt: { method: 'idt' },
};

function cell(list: readonly Counts[]): string {
  if (list.length === 0) return '';
  const { kappa, f1 } = scores(pooled(list));
  return `${kappa.toFixed(2)}, ${f1.toFixed(2)}`;
}

const printRow = (cells: readonly (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);

async function againstVendor(name: string, folders: readonly string[]): Promise<void> {
  const counts = Object.values(METHODS).map((): Counts[] => []);
  for (const folder of folders) {
    const recording = await neon.open(folder);
    const gaze = await recording.gaze();
    const theirs = spansIn(gaze, await recording.fixations());
    for (const [i, options] of Object.values(METHODS).entries()) {
      if (options.headMotion === 'video' && !recording.has('sceneVideo')) continue;
      if (options.headMotion === 'imu' && !recording.has('imu')) continue;
      counts[i].push(compare(gaze.times, spansIn(gaze, await eye.findFixations(recording, options)), theirs));
    }
    await recording.close();
  }
  printRow([name, pooled(counts[0]).theirs, ...counts.map(cell)]);
}

async function againstCoders(folder: string): Promise<void> {
  const counts = new Map<string, Counts[][]>();
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.csv'))) {
    const table = await neon.openTable(join(folder, file));
    const times = table.numbers('time [s]');
    const gaze = { azimuth: table.numbers('azimuth [deg]'), elevation: table.numbers('elevation [deg]') };
    const coders = ['coder MN', 'coder RA'].map((name) => {
      const labels = table.numbers(name);
      return runsOf(labels.length, (row) => labels[row] === labels[row - 1])
        .filter(([first]) => labels[first] === FIXATION_LABEL)
        .map(([first, end]) => [times[first], times.at(end) ?? times[end - 1]] as const);
    });
    const spansOf = (fixations: eye.Fixation[]) => fixations.map(({ startS, endS }) => [startS, endS] as const);
    const found = {
      adaptive: spansOf(eye.adaptive(times, gaze)),
      ivt: spansOf(eye.ivt(times, gaze)),
      'ivt, 30°/s': spansOf(eye.ivt(times, gaze, { maxSpeedDegPerS: 30 })),
      idt: spansOf(eye.idt(times, gaze)),
      'coder RA': coders[1],
    };
    for (const [name, spans] of Object.entries(found)) {
      const lists = counts.get(name) ?? [[], []];
      coders.forEach((theirs, i) => lists[i].push(compare(times, spans, theirs)));
      counts.set(name, lists);
    }
  }
  printRow(['κ, F1', 'coder MN', 'coder RA']);
  for (const [name, lists] of counts) printRow([name, ...lists.map(cell)]);
}

const project = join(root, 'neon', 'project-invisible');
const participants = readdirSync(project).filter((name) => !name.endsWith('.csv'));
printRow(['κ, F1', 'Fixations', ...Object.keys(METHODS)]);
await againstVendor(
  'project-invisible',
  participants.map((name) => join(project, name)),
);
for (const name of ['cloud-invisible-1.4', 'cloud-2.3', 'native-2.5', 'native-2.5-multipart', 'native-2.5-video'])
  await againstVendor(name, [join(root, 'neon', name)]);
await againstCoders(join(root, 'labelled-gaze'));
