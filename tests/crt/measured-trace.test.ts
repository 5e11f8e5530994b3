import { expect, test } from 'vitest';
import { crt, video } from '../../ts/index.js';
import { renderPresses } from '../support/rendered-press.js';

const roi = [34, 28, 12, 12];
const codes = ({ warnings }) => warnings.map(({ code }) => code);

test('a trace gives, in any window, the result and warnings of reading the video again', async () => {
  const { blob } = await video.encode(renderPresses({ gain: (time) => (time < 10 ? 1 : 0.97) }), {
    quality: 100,
  });
  const [trace] = await crt.tracesFromVideo(blob, { roi });
  const results = [];
  for (const toTime of [8.5, 11.9]) {
    const options = { method: 'stable', fromTime: 4, toTime };
    results.push(await trace.fit(options));
    expect(results.at(-1)).toEqual(await crt.fromVideo(blob, { roi, ...options }));
  }
  expect(results.map((result) => result.warnings.some(({ message }) => message.includes('whole picture')))).toEqual([
    false,
    true,
  ]);
  expect(codes(await trace.fit({ method: 'stable', fromTime: 4, toTime: 8.5, channel: 'b' }))).toContain(
    'FRAMES_NOT_CHECKED',
  );
  await expect(crt.tracesFromVideo(blob, { roi, method: 'stable' })).rejects.toThrow(/has no option "method"/);
});
