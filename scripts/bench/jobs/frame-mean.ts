import { video } from 'physiolens';
import { cpuMilliseconds, growthRow, inTurn, ownProcess, runBaseline, speedRow, type Row } from '../measure.js';

const REPEATS = 300;

export default async function frameMean(): Promise<Row[]> {
  const data = new Uint8Array(1920 * 1620).map((_, i) => 16 + ((i * 7919) % 220));
  const means = async (): Promise<void> => {
    for (let i = 0; i < REPEATS; i++) await video.frameMean({ format: 'I420', width: 1920, height: 1080, data });
  };
  await means();
  const [ours, opencv] = await inTurn(
    5,
    async () => (await cpuMilliseconds(means)) / REPEATS,
    () => runBaseline('pcrt', 'mean').ms,
  );
  const grow = await ownProcess('growth');
  return [
    speedRow('Mean of a 1080p I420 frame, against `cvtColor` and `mean`', ours, opencv, 2),
    growthRow('The mean of ten times the pixels', grow('mean', '1080'), grow('mean', '10800')),
  ];
}
