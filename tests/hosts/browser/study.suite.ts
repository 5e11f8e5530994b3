import { join } from 'node:path';
import { writeFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { renderScreenRecording } from '../../../scripts/render-screen-recording.js';
import { eye } from '../../../ts/index.js';
import { below, readFolder } from '../../support/recordings.js';
import { scratchFolder } from '../../support/scratch.js';
import { visitLibrary } from './support/chromium.js';

test('a study in a page gives the tables that it gives in Node, reports its progress, and can be cancelled', async () => {
  const [filmed, folder] = [scratchFolder(), scratchFolder()];
  await renderScreenRecording(filmed, 12);
  const [zip, layout] = [join(folder, 'project.zip'), join(filmed, 'layout.csv')];
  writeFileSync(zip, zipSync({ ...below('a', readFolder(filmed)), ...below('b', readFolder(filmed)) }));
  const aois = [{ name: 'left', x: 0, y: 0, width: 480, height: 540 }];
  const page = await visitLibrary([zip, layout]);

  const { rows, progress, report, stopped } = await page.evaluate(async (aois) => {
    const run = (more) => lib.eye.runStudy(files[0], { layout: files[1], aois, ...more });
    const progress = [];
    const study = await run({ onProgress: ({ done, total }) => progress.push(done / total) });
    const stop = new AbortController();
    const stopping = run({ signal: stop.signal, onProgress: ({ done }) => done > 0 && stop.abort() });
    const stopped = await stopping.catch(({ code }) => code);
    return { rows: study.tables.aois.toCsv(), progress, report: await lib.plot.studyReport(study), stopped };
  }, aois);

  const { tables } = await eye.runStudy(zip, { layout, aois });
  expect(tables.aois.numbers('dwell time [ms]')[1]).toBeGreaterThan(0);
  expect([rows, stopped]).toEqual([tables.aois.toCsv(), 'CANCELLED']);
  expect([progress.length > 3, progress.at(-1)]).toEqual([true, 1]);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(report).toMatch(/2 of 2 recordings analysed[^]*data:image\/jpeg/);
});
