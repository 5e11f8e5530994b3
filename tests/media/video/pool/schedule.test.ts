import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scheduleRuns } from '../../../../ts/media/video/pool/schedule.js';

test('workers take neighbouring runs, and a fast one takes over the end of a slow one’s', () => {
  const next = scheduleRuns(10, 2);
  expect([0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 1].map(next)).toEqual([0, 5, 1, 2, 3, 4, 8, 9, 6, 7, undefined]);
});

test('every run is dealt exactly once, whatever the workers’ speeds', () => {
  const property = fc.property(
    fc.nat(40),
    fc.integer({ min: 1, max: 8 }),
    fc.infiniteStream(fc.nat()),
    (runs, workers, turns) => {
      const [next, dealt] = [scheduleRuns(runs, workers), []];
      for (let run; (run = next(turns.next().value % workers)) !== undefined;) dealt.push(run);
      expect(dealt.sort((a, b) => a - b)).toEqual(Array.from({ length: runs }, (_, i) => i));
    },
  );
  fc.assert(property, { seed: 1 });
});
