import { writeFileSync } from 'node:fs';
import { crt } from 'physiolens';
import {
  formatMs,
  generated,
  growthRow,
  inTurn,
  memoryRow,
  milliseconds,
  ownProcess,
  runBaseline,
  speedRow,
  type Row,
} from '../measure.js';
import { refillTrace } from '../refill-trace.js';

export default async function fit(): Promise<Row[]> {
  const trace = refillTrace();
  const rows = Array.from(trace.times, (time, i) => `${time},${trace.values[i]}\n`);
  const path = await generated('refill-trace.csv', (file) => writeFileSync(file, rows.join('')));
  const [ours, theirs] = [(await crt.fit(trace.times, trace.values)).pCRT, runBaseline('pcrt', 'fit', path).pCRT];
  if (!(Math.abs(ours / theirs - 1) < 1e-3)) throw new Error(`The fits disagree: ${ours} and ${theirs}.`);

  const [run, warmJob] = [await ownProcess('crt'), await ownProcess('warm')];
  const [warm, scipy, stable] = await inTurn(
    5,
    () => warmJob('pycrt', '30').ms,
    () => runBaseline('pcrt', 'fit', path).ms,
    () => warmJob('stable', '30').ms,
  );

  const [once, bare] = await inTurn(
    9,
    () => milliseconds(() => run('once')),
    () => milliseconds(() => run('bare')),
  );
  return [
    speedRow('Warm `crt.fit`, 450 samples, against SciPy', warm, scipy, 30, 100),
    {
      ...{ job: "The same with `method: 'stable'`", ours: formatMs(stable), baseline: '', result: formatMs(stable) },
      targets: [{ text: '< 5 ms', met: stable < 5 }],
    },
    growthRow('A fit of 4,500 samples, against 450', warmJob('pycrt', '30'), warmJob('pycrt', '300')),
    {
      job: 'A process that imports and fits once, against bare Node',
      ...{ ours: formatMs(once), baseline: formatMs(bare), result: `+${formatMs(once - bare)}` },
      targets: [{ text: '< 150 ms', met: once - bare < 150 }],
    },
    memoryRow('Memory after 100,000 fits, against 10,000', run('fits', '100000')),
  ];
}
