import { writeFileSync } from 'node:fs';
import { crt } from 'physiolens';
import {
  cpuMilliseconds,
  formatMs,
  generated,
  inTurn,
  memoryRow,
  milliseconds,
  ownProcess,
  runBaseline,
  speedRow,
  type Row,
} from '../measure.js';
import { refillTrace } from '../refill-trace.js';

const warmFitMs =
  ({ times, values }: ReturnType<typeof refillTrace>, repeats: number) =>
  async (): Promise<number> => {
    const total = await cpuMilliseconds(async () => {
      for (let i = 0; i < repeats; i++) await crt.fit(times, values);
    });
    return total / repeats;
  };

export default async function fit(): Promise<Row[]> {
  const trace = refillTrace();
  const rows = Array.from(trace.times, (time, i) => `${time},${trace.values[i]}\n`);
  const path = await generated('refill-trace.csv', (file) => writeFileSync(file, rows.join('')));
  const [ours, theirs] = [(await crt.fit(trace.times, trace.values)).pCRT, runBaseline('pcrt', 'fit', path).pCRT];
  if (!(Math.abs(ours / theirs - 1) < 1e-3)) throw new Error(`The fits disagree: ${ours} and ${theirs}.`);

  await warmFitMs(trace, 3000)();
  const scipyMs = (): number => runBaseline('pcrt', 'fit', path).ms;
  const [warm, scipy, tenfold] = await inTurn(5, warmFitMs(trace, 2000), scipyMs, warmFitMs(refillTrace(300), 200));

  const run = await ownProcess('crt');
  const [once, bare] = await inTurn(
    9,
    () => milliseconds(() => run('once')),
    () => milliseconds(() => run('bare')),
  );
  return [
    speedRow('Warm `crt.fit`, 450 samples, against SciPy', warm, scipy, 100),
    {
      job: 'The same at ten times the samples',
      ours: formatMs(tenfold),
      baseline: formatMs(warm),
      result: `${(tenfold / warm).toFixed(1)}× the time`,
    },
    {
      job: 'A process that imports and fits once, against bare Node',
      ...{ ours: formatMs(once), baseline: formatMs(bare), result: `+${formatMs(once - bare)}` },
      target: { text: '< 150 ms', met: once - bare < 150 },
    },
    memoryRow('Memory after 100,000 fits, against 10,000', run('fits', '100000')),
  ];
}
