import { growthRow, inTurn, ownProcess, runBaseline, speedRow, type Row } from '../measure.js';

export default async function frameMean(): Promise<Row[]> {
  const run = await ownProcess('warm');
  const [ours, opencv] = await inTurn(
    5,
    () => run('mean', '1080').ms,
    () => runBaseline('pcrt', 'mean').ms,
  );
  return [
    speedRow('Mean of a 1080p I420 frame, against `cvtColor` and `mean`', ours, opencv, 2),
    growthRow('The mean of ten times the pixels', run('mean', '1080'), run('mean', '10800')),
  ];
}
